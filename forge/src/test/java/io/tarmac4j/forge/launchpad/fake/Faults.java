package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Makes chosen requests go wrong. */
public final class Faults {
  /** As a number of times: until {@link #clear}. */
  public static final int ALWAYS = Integer.MAX_VALUE;

  private record Rule(
      Predicate<Call> which, AtomicInteger left, UnaryOperator<Supplier<Answer>> twist) {}

  private final List<Rule> rules = new CopyOnWriteArrayList<>();

  /** Answers with this status, and does nothing. */
  public void fail(int status, int times, Predicate<Call> which) {
    add(
        times,
        which,
        real ->
            () ->
                Answer.text(
                    status,
                    status == 500
                        ? "DisconnectionError"
                        : "<html><body>Please try again</body></html>"));
  }

  /** Does what was asked and then answers 503, as a proxy does that waited too long. */
  public void loseAnswer(int times, Predicate<Call> which) {
    add(
        times,
        which,
        real ->
            () -> {
              var unused = real.get();
              return Answer.text(503, "Timeout");
            });
  }

  /** Answers 200 with this body. */
  public void answer(String body, Predicate<Call> which) {
    add(ALWAYS, which, real -> () -> Answer.text(200, body));
  }

  public void rateLimit(int seconds) {
    var answer = new Answer(429, Map.of("Retry-After", Integer.toString(seconds)), "");
    add(ALWAYS, any -> true, real -> () -> answer);
  }

  public void redirect(String location, Predicate<Call> which) {
    add(ALWAYS, which, real -> () -> Answer.at(301, location));
  }

  /** Runs this just before the next such request is served. */
  public void before(Predicate<Call> which, Runnable meanwhile) {
    add(
        1,
        which,
        real ->
            () -> {
              meanwhile.run();
              return real.get();
            });
  }

  public void clear() {
    rules.clear();
  }

  private void add(int times, Predicate<Call> which, UnaryOperator<Supplier<Answer>> twist) {
    rules.add(new Rule(which, new AtomicInteger(times), twist));
  }

  Answer apply(Call call, Supplier<Answer> real) {
    for (Rule rule : rules) {
      if (rule.which().test(call) && rule.left().getAndDecrement() > 0) {
        return rule.twist().apply(real).get();
      }
    }
    return real.get();
  }
}
