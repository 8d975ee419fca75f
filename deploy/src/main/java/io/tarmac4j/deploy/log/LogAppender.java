package io.tarmac4j.deploy.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes each event once, scrubbed of secrets, to stderr and to the log file. */
final class LogAppender extends AppenderBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  private final BrokerLogFilter noise = new BrokerLogFilter();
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
    Throwable fault =
        event.getThrowableProxy() instanceof ThrowableProxy proxy ? proxy.getThrowable() : null;
    String brief = fault == null ? text : text + ": " + ErrorMessages.describe(fault);
    if (noise.hides(event.getLoggerName(), brief, event.getInstant(), debug)) {
      return;
    }
    text =
        debug && fault != null
            ? text + "\n" + ThrowableProxyUtil.asString(event.getThrowableProxy())
            : brief;
    String time = TIME.format(event.getInstant());
    String line = time + " " + event.getLevel() + " " + TerminalText.hanging(scrub.apply(text));
    if (!quiet || event.getLevel() != Level.INFO) {
      screen.accept(line);
    }
    if (file != null) {
      file.append(line, screen);
    }
  }
}
