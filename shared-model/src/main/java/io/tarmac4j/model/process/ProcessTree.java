package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds and ends the processes that one command started.
 *
 * <p>A daemon leaves its parent and its session, and may wipe its environment, but it keeps its
 * resource limits, which anyone may read. So a command is marked with a random limit on file locks,
 * which Linux has not enforced since 2.4.
 *
 * @param started the {@link System#nanoTime} at which the command began
 * @param watchdog the pid of the supervisor's watchdog; negative until it is known
 */
record ProcessTree(ProcessHandle leader, long mark, long started, LongSupplier watchdog) {
  /** Process ids cannot wrap around in this time. */
  private static final Duration BRIEF = Duration.ofMillis(250);

  private static final int FEW = 200;
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final String LIMIT = "Max file locks";

  /** Sends SIGTERM if there is a grace period, then SIGKILL until only the supervisor is left. */
  void end(Duration grace) throws InterruptedException {
    // A command stopped in its first moments may not have been forked yet.
    for (int i = 0; !grace.isZero() && i < 1000 && starting(); i++) {
      Thread.sleep(2);
    }
    List<ProcessHandle> left = members();
    if (!grace.isZero()) {
      left.forEach(ProcessHandle::destroy);
      long end = System.nanoTime() + grace.toNanos();
      do {
        Thread.sleep(20);
        left = members();
      } while (!left.isEmpty() && System.nanoTime() - end < 0);
    }
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!left.isEmpty() && System.nanoTime() - end < 0) {
      if (left.stream().filter(process -> process.destroyForcibly() || !process.isAlive()).count()
          == 0) {
        return; // Only another user's processes remain.
      }
      Thread.sleep(1);
      left = members();
    }
  }

  private boolean starting() {
    return watchdog.getAsLong() < 0 && leader.isAlive();
  }

  /**
   * Parents come before their children. A shell whose child is signalled first may stop waiting and
   * exit before its own SIGTERM arrives, without running its trap.
   */
  private List<ProcessHandle> members() {
    if (!new File("/proc/self/stat").exists()) {
      return leader.descendants().filter(child -> child.pid() != watchdog.getAsLong()).toList();
    }
    Map<Long, Long> parentOfMember = new HashMap<>();
    Map<Long, List<Long>> children = new HashMap<>();
    for (long pid : candidates()) {
      String stat = read("/proc/" + pid + "/stat");
      // After the name: state, parent, process group, session; the 18th is the count of threads.
      String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 19);
      if (fields.length < 19 || (fields[0].equals("Z") && fields[17].equals("1"))) {
        continue;
      }
      long parent = Long.parseLong(fields[1]);
      children.computeIfAbsent(parent, none -> new ArrayList<>()).add(pid);
      if (Long.parseLong(fields[3]) == leader.pid() || marked(pid)) {
        parentOfMember.put(pid, parent);
      }
    }
    var all = new ArrayList<>(parentOfMember.keySet());
    all.removeIf(pid -> parentOfMember.containsKey(parentOfMember.get(pid)));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(Objects.requireNonNullElse(children.remove(all.get(i)), List.of()));
    }
    return all.stream()
        .distinct()
        .filter(pid -> pid != leader.pid() && pid != watchdog.getAsLong() && !isThread(pid))
        .flatMap(pid -> ProcessHandle.of(pid).stream())
        .toList();
  }

  /** The pids to examine: after a short command only those assigned since it began, else all. */
  private long[] candidates() {
    String newest = read("/proc/sys/kernel/ns_last_pid").strip();
    if (!newest.isEmpty() && System.nanoTime() - started < BRIEF.toNanos()) {
      long since = Long.parseLong(newest) - leader.pid();
      if (since >= 0 && since < FEW) {
        return LongStream.rangeClosed(leader.pid(), leader.pid() + since).toArray();
      }
    }
    String[] names = new File("/proc").list();
    return Stream.of(names == null ? new String[0] : names)
        .filter(name -> Character.isDigit(name.charAt(0)))
        .mapToLong(Long::parseLong)
        .toArray();
  }

  /** Threads have ids too, and signalling one would signal its process twice. */
  private static boolean isThread(long pid) {
    return !read("/proc/" + pid + "/status").contains("\nTgid:\t" + pid + "\n");
  }

  private boolean marked(long pid) {
    String limits = read("/proc/" + pid + "/limits");
    int at = limits.indexOf(LIMIT);
    return at >= 0 && limits.substring(at + LIMIT.length()).stripLeading().startsWith(mark + " ");
  }

  /** In one read, as files in /proc require; empty if the process is gone. */
  private static String read(String file) {
    try (var in = new FileInputStream(file)) {
      byte[] buffer = new byte[2048];
      return new String(buffer, 0, Math.max(0, in.read(buffer)), ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }
}
