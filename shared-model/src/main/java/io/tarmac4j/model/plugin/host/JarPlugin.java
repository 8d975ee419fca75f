package io.tarmac4j.model.plugin.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.Plugin;
import io.tarmac4j.model.plugin.PostCommit;
import io.tarmac4j.model.plugin.PostMerge;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.PreMerge;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.jar.JarFile;

/** A class from a jar. Its code runs on a thread of its own, which is abandoned on a time-out. */
record JarPlugin(Plugins.Entry entry, Plugin plugin) implements InstalledPlugin {
  private static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

  /** The plugins in these jars, which share a class loader so that some may be libraries. */
  static List<JarPlugin> load(List<Path> jars, Duration timeout) {
    var loader = new URLClassLoader(urls(jars), Plugin.class.getClassLoader());
    List<JarPlugin> found;
    try {
      found = guarded(() -> instantiate(loader), loader, timeout, new Cancellation());
    } catch (ExecutionException e) {
      Throwable fault = Objects.requireNonNullElse(e.getCause(), e);
      String cause = fault.getCause() == null ? "" : ": " + fault.getCause();
      throw new ConfigException("a plugin in " + jars + " cannot be loaded: " + fault + cause);
    } catch (TimeoutException | CancellationException e) {
      throw new ConfigException("the plugins in " + jars + " did not finish loading");
    }
    if (found.isEmpty()) {
      throw new ConfigException(
          "no plugin was found in " + jars + ": a jar must name its class in " + SERVICES);
    }
    return found;
  }

  @Override
  public Decision run(HookCall call, Cancellation cancellation) {
    try {
      return guarded(
          () -> Objects.requireNonNull(call.method().on(plugin), "it returned no decision"),
          plugin.getClass().getClassLoader(),
          call.timeout(),
          cancellation);
    } catch (ExecutionException e) {
      return Decision.skip("crashed: " + e.getCause());
    } catch (TimeoutException e) {
      return call.timedOut();
    } catch (CancellationException e) {
      return Decision.skip("was cancelled");
    }
  }

  private static <T> T guarded(
      Callable<T> work, ClassLoader loader, Duration timeout, Cancellation cancellation)
      throws ExecutionException, TimeoutException {
    var task = new FutureTask<>(work);
    var listening = cancellation.onCancel(() -> task.cancel(true));
    var thread = DaemonThreads.named("plugin").newThread(task);
    thread.setContextClassLoader(loader);
    thread.start();
    try {
      return task.get(timeout.toMillis(), MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } finally {
      listening.close();
      task.cancel(true);
    }
  }

  private static URL[] urls(List<Path> jars) {
    var urls = new ArrayList<URL>();
    for (Path jar : jars) {
      try {
        // A class loader would silently skip a damaged jar.
        new JarFile(jar.toFile()).close();
        urls.add(jar.toUri().toURL());
      } catch (IOException e) {
        throw new ConfigException("cannot read the plugin " + jar + ": " + e.getMessage());
      }
    }
    return urls.toArray(URL[]::new);
  }

  private static List<JarPlugin> instantiate(ClassLoader loader)
      throws NoSuchMethodException, URISyntaxException {
    var found = new ArrayList<JarPlugin>();
    for (Plugin plugin : ServiceLoader.load(Plugin.class, loader)) {
      var hooks = EnumSet.noneOf(Hook.class);
      for (Hook hook : Hook.values()) {
        if (overrides(plugin.getClass(), hook)) {
          hooks.add(hook);
        }
      }
      URL jar = plugin.getClass().getProtectionDomain().getCodeSource().getLocation();
      found.add(
          new JarPlugin(new Plugins.Entry(plugin.name(), hooks, Path.of(jar.toURI())), plugin));
    }
    return found;
  }

  private static boolean overrides(Class<?> type, Hook hook) throws NoSuchMethodException {
    var method =
        switch (hook) {
          case PRE_MERGE -> type.getMethod("preMerge", PreMerge.class);
          case PRE_COMMIT -> type.getMethod("preCommit", PreCommit.class);
          case POST_COMMIT -> type.getMethod("postCommit", PostCommit.class);
          case POST_MERGE -> type.getMethod("postMerge", PostMerge.class);
        };
    return !method.getDeclaringClass().equals(Plugin.class);
  }
}
