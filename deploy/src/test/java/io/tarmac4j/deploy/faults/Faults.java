package io.tarmac4j.deploy.faults;

import io.tarmac4j.deploy.faults.Cluster.Member;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Deals faults from a shuffled deck. Each mends after a while, so they overlap. */
final class Faults {
  private enum Kind {
    KILL_ROUTER("`kill -9` of a router"),
    KILL_MERGER("`kill -9` of a merger"),
    KILL_NOTIFIER("`kill -9` of a notifier"),
    KILL_BROKER("`kill -9` of the broker"),
    FREEZE("Freezes of a process"),
    DATABASE("Restarts of PostgreSQL"),
    FORGE_DOWN("Spells of errors from the forge"),
    LOST_ANSWER("Pushes carried out but answered with an error"),
    BY_HAND("Pushes to trunk by hand");

    private final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  private interface Mending {
    void run() throws Exception;
  }

  private final Cluster cluster;
  private final Workload workload;
  private final Random random;
  private final Duration longFreeze;
  private final List<Kind> deck = new ArrayList<>();
  private final Map<Kind, Integer> dealt = new TreeMap<>();
  private final Set<Object> ailing = ConcurrentHashMap.newKeySet();
  private final List<CompletableFuture<?>> mending = new ArrayList<>();

  /** Every other freeze lasts {@code longFreeze}. */
  Faults(Cluster cluster, Workload workload, Random random, Duration longFreeze) {
    this.cluster = cluster;
    this.workload = workload;
    this.random = random;
    this.longFreeze = longFreeze;
  }

  /** Brings about the next fault; false if what it would hit is down already. */
  boolean deal() throws Exception {
    if (deck.isEmpty()) {
      deck.addAll(List.of(Kind.values()));
      Collections.shuffle(deck, random);
    }
    Kind kind = deck.get(0);
    if (!inflict(kind)) {
      return false;
    }
    dealt.merge(deck.remove(0), 1, Integer::sum);
    return true;
  }

  void awaitMended() {
    mending.forEach(CompletableFuture::join);
  }

  /** How many of each kind there were, as table rows. */
  String rows() {
    return dealt.entrySet().stream()
        .map(each -> "| " + each.getKey().title + " | " + each.getValue() + " |\n")
        .collect(Collectors.joining());
  }

  private boolean inflict(Kind kind) throws Exception {
    return switch (kind) {
      case KILL_ROUTER -> kill("router");
      case KILL_MERGER -> kill("merger");
      case KILL_NOTIFIER -> kill("notifier");
      case KILL_BROKER -> kill("broker");
      case FREEZE -> freeze();
      case DATABASE ->
          ail(cluster.database, cluster.database::stop, brief(), cluster.database::resume);
      case FORGE_DOWN ->
          ail(workload, () -> workload.forgeDown(true), brief(), () -> workload.forgeDown(false));
      case LOST_ANSWER -> {
        workload.loseNextPushAnswer();
        yield true;
      }
      case BY_HAND -> {
        workload.pushByHand();
        yield true;
      }
    };
  }

  private boolean kill(String part) throws Exception {
    Member member = any(cluster.members().stream().filter(each -> each.part.equals(part)).toList());
    return member.isRunning() && ail(member, member.process()::kill, brief(), member::start);
  }

  private boolean freeze() throws Exception {
    Member member = any(cluster.members());
    Duration time = dealt.getOrDefault(Kind.FREEZE, 0) % 2 == 0 ? longFreeze : brief();
    return member.isRunning()
        && ail(
            member,
            () -> member.process().signal("STOP"),
            time,
            () -> member.process().signal("CONT"));
  }

  private boolean ail(Object victim, Mending harm, Duration time, Mending cure) throws Exception {
    if (!ailing.add(victim)) {
      return false;
    }
    harm.run();
    Runnable mend =
        () -> {
          try {
            cure.run();
            ailing.remove(victim);
          } catch (Exception e) {
            throw new IllegalStateException(e);
          }
        };
    mending.add(
        CompletableFuture.runAsync(
            mend, CompletableFuture.delayedExecutor(time.toMillis(), TimeUnit.MILLISECONDS)));
    return true;
  }

  private Member any(List<Member> members) {
    return members.get(random.nextInt(members.size()));
  }

  private Duration brief() {
    return Duration.ofMillis(200 + random.nextInt(2800));
  }
}
