package io.tarmac4j.deploy.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import io.tarmac4j.model.config.Config;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Sets Logback up in code, which starts much sooner than its XML would. */
public final class Logging extends ContextAwareBase implements Configurator {
  private static final LogAppender APPENDER = new LogAppender();

  /** Called by Logback, which finds this class as a service. */
  public Logging() {}

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    APPENDER.setContext(loggers);
    APPENDER.start();
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(APPENDER);
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
    loggers.getLogger("io.tarmac4j").setLevel(Level.INFO);
    loggers.getLogger("io.tarmac4j.http").setLevel(Level.INFO);
    // Otherwise anyone could fill the log with broken URLs.
    loggers.getLogger("io.vertx.ext.web.RoutingContext").setLevel(Level.OFF);
    // These warn of each broken connection, which the bot already reports.
    loggers.getLogger("com.zaxxer.hikari").setLevel(Level.ERROR);
    loggers.getLogger("org.apache.sshd").setLevel(Level.ERROR);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /**
   * Sets logging up for a command. Libraries stay at WARN even when debugging, since they print
   * secrets.
   */
  public static void start(Config config, boolean debug, boolean httpDebug) {
    LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
    loggers.getLogger("io.tarmac4j").setLevel(debug ? Level.DEBUG : Level.INFO);
    loggers.getLogger("io.tarmac4j.http").setLevel(httpDebug ? Level.TRACE : Level.INFO);
    APPENDER.configure(config, debug);
  }

  /** Also captures what libraries log through java.util.logging. */
  public static void captureJdkLogs() {
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
  }

  /** Sends INFO lines only to the log file, and the others also to {@code screen}. */
  public static void yieldScreen(Consumer<String> screen) {
    APPENDER.yieldScreen(screen);
  }

  /** Stops logging, because during shutdown the parts would only report losing one another. */
  public static void silence() {
    APPENDER.stop();
  }
}
