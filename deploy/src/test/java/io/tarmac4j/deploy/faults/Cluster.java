package io.tarmac4j.deploy.faults;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import io.tarmac4j.router.testing.Postgres;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** A broker, two routers, three mergers and two notifiers, each as on a machine of its own. */
final class Cluster implements AutoCloseable {
  final Postgres database = Postgres.start();

  private final List<Member> members = new ArrayList<>();

  /** One part, through all its lives. */
  static final class Member {
    final String part;
    private final Bot bot;
    private final List<Run> lives = new CopyOnWriteArrayList<>();

    private Member(String part, Bot bot) {
      this.part = part;
      this.bot = bot;
    }

    Run process() {
      return lives.get(lives.size() - 1);
    }

    void start() {
      lives.add(bot.start(part));
    }

    boolean isRunning() {
      return process().isAlive() && process().err().contains("is running");
    }
  }

  Cluster(Path home, String section) {
    var broker = new Bot(home.resolve("broker"));
    String config =
        """
        [Tarmac]
        poll_interval = 3
        database_url = %s
        broker_url = tcp://127.0.0.1:%d
        broker_password = pass-of-the-parts

        %s
        """
            .formatted(database.newDatabase(), broker.brokerPort(), section);
    members.add(new Member("broker", broker.configure(config)));
    for (String part : "router router merger merger merger notifier notifier".split(" ", -1)) {
      members.add(new Member(part, new Bot(home.resolve(part + members.size())).configure(config)));
    }
    members.forEach(Member::start);
  }

  List<Member> members() {
    return members;
  }

  /** What every process has printed on its standard output. */
  String said() {
    return members.stream()
        .flatMap(member -> member.lives.stream())
        .map(Run::out)
        .collect(Collectors.joining());
  }

  /** What {@code tarmac} prints on a router's machine. */
  String ask(String... command) {
    return members.get(1).bot.succeed(command).out();
  }

  @Override
  public String toString() {
    return members.stream().map(Member::process).toList().toString();
  }

  @Override
  public void close() {
    members.forEach(member -> member.bot.close());

    database.close();
  }
}
