package io.tarmac4j.deploy.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import io.tarmac4j.deploy.Plain;
import io.tarmac4j.model.Faults;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes each event once, scrubbed of secrets, to stderr and to the log file. */
final class LogAppender extends AppenderBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final Duration REPEATS = Duration.ofMinutes(1);

  /** Artemis's warnings that expired messages are dropped, which is what we want of them. */
  private static final Pattern EXPECTED = Pattern.compile("AMQ222(165|166|146|147)");

  private final Map<String, Instant> lastSaid = new HashMap<>();
  private Function<String, String> scrub = text -> text;
  private Consumer<String> screen = line -> System.err.println(line);
  private @Nullable LogFile file;
  private boolean debug;
  private boolean quiet;

  synchronized void configure(Config config, boolean debug) {
    this.scrub = config::scrub;
    this.file = new LogFile(config.get(Keys.LOG_FILE));
    this.debug = debug;
  }

  synchronized void yieldScreen(Consumer<String> screen) {
    this.screen = screen;
    this.quiet = !debug;
  }

  @Override
  protected void append(ILoggingEvent event) {
    String text = String.valueOf(event.getFormattedMessage());
    if (!debug && (EXPECTED.matcher(text).lookingAt() || isRepeat(event))) {
      return;
    }
    if (event.getThrowableProxy() instanceof ThrowableProxy fault) {
      text +=
          debug
              ? "\n" + ThrowableProxyUtil.asString(fault)
              : ": " + Faults.describe(fault.getThrowable());
    }
    String line =
        TIME.format(event.getInstant())
            + " "
            + event.getLevel()
            + " "
            + Plain.hanging(scrub.apply(text));
    if (!quiet || event.getLevel() != Level.INFO) {
      screen.accept(line);
    }
    if (file != null) {
      file.append(line, screen);
    }
  }

  /** While the broker is away, every consumer says so on every attempt. Once a minute will do. */
  private boolean isRepeat(ILoggingEvent event) {
    String logger = event.getLoggerName();
    if (!logger.endsWith("JmsMessageListenerContainer")
        && !logger.endsWith("activemq.artemis.core.client")) {
      return false;
    }
    Instant last = lastSaid.get(logger);
    if (last != null && last.plus(REPEATS).isAfter(event.getInstant())) {
      return true;
    }
    lastSaid.put(logger, event.getInstant());
    return false;
  }
}
