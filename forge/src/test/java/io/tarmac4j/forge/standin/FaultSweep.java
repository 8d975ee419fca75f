package io.tarmac4j.forge.standin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import java.util.HashSet;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a step again and again, each time with another of its kinds of call refused. */
final class FaultSweep {
  private final StandIn site;
  private final int status;
  private final Supplier<Forge> newProcess;
  private final Set<String> tried = new HashSet<>();
  private @Nullable String refused;
  private int count;

  FaultSweep(StandIn site, int status, Supplier<Forge> newProcess) {
    this.site = site;
    this.status = status;
    this.newProcess = newProcess;
  }

  /** The step may fail, but only with an error after which the bot waits and tries again. */
  void run(Consumer<Forge> step) {
    SiteServer.Filter filter =
        (call, next) -> refuses(call) ? site.fault(status) : next.apply(call);
    tried.clear();
    site.server.filter(filter);
    do {
      refuse(null);
      try {
        step.accept(newProcess.get());
      } catch (ForgeException e) {
        assertThat(refused()).as("%s", e).isNotNull();
        assertThat(e.kind()).as("%s", e).isNotEqualTo(ForgeException.Kind.PERMANENT);
      } catch (AssertionError | NoSuchElementException e) {
        throw new AssertionError("With " + status + " for " + refused(), e);
      }
    } while (refused() != null);
    site.server.removeFilter(filter);
  }

  /** How many calls have been refused. */
  synchronized int count() {
    return count;
  }

  /** A 429 comes once. The others last for the whole run of the step. */
  private synchronized boolean refuses(ApiCall call) {
    String kind = call.method() + " " + call.path();
    boolean isNew = (refused == null || status == 429) && tried.add(kind);
    if (isNew) {
      refused = kind;
      count++;
    }
    return isNew || (status != 429 && kind.equals(refused));
  }

  private synchronized void refuse(@Nullable String kind) {
    refused = kind;
  }

  private synchronized @Nullable String refused() {
    return refused;
  }
}
