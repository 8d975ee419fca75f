package io.tarmac4j.deploy.run;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notes each SIGHUP, which would otherwise end the process. */
public final class ReloadSignal {
  private static final Logger LOG = LoggerFactory.getLogger(ReloadSignal.class);

  private final AtomicBoolean asked = new AtomicBoolean();

  /** Uses reflection, because javac's warning about sun.misc.Signal cannot be suppressed. */
  public void listen() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Runnable note = () -> asked.set(true);
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(note);
      Object previous =
          signal
              .getMethod("handle", signal, handler)
              .invoke(
                  null,
                  signal.getConstructor(String.class).newInstance("HUP"),
                  MethodHandleProxies.asInterfaceInstance(
                      handler, MethodHandles.dropArguments(run, 0, signal)));
      if (handler.getField("SIG_IGN").get(null).equals(previous)) {
        LOG.warn("SIGHUP will not reload the config: this process was started with it ignored");
      }
    } catch (ReflectiveOperationException e) {
      LOG.warn("SIGHUP will not reload the config: this JVM cannot catch it", e);
    }
  }

  /** Whether a signal has come since the last call. */
  boolean take() {
    return asked.getAndSet(false);
  }
}
