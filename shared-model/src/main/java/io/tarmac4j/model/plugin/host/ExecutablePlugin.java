package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.process.Command;
import io.tarmac4j.model.process.CommandResult;
import io.tarmac4j.model.process.Environment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** A program in a hook's directory: JSON goes in, and its exit status is its answer. */
record ExecutablePlugin(Plugins.Entry entry, Config config) implements InstalledPlugin {
  /** EX_TEMPFAIL of sysexits.h. */
  private static final int TRY_LATER = 75;

  @Override
  public Decision run(HookCall call, Cancellation cancellation) {
    Path directory = Objects.requireNonNullElse(call.tree(), entry.file().getParent());
    var environment = Environment.withoutSecrets(System.getenv(), config::scrub);
    environment.put("TARMAC_TARGET", call.target().name());
    var command =
        Command.of(List.of(entry.file().toString()), directory, environment, call.timeout());
    try {
      CommandResult finished = command.withInput(json(call)).run(cancellation);
      return switch (finished.ending()) {
        case EXITED -> answer(finished.status(), finished.output().strip());
        case TIMED_OUT, WENT_SILENT -> call.timedOut();
        case CANCELLED -> Decision.skip("was cancelled");
      };
    } catch (IOException e) {
      return Decision.skip("could not be started: " + ErrorMessages.describe(e));
    }
  }

  private static String json(HookCall call) {
    var fields = new TreeMap<>(call.fields());
    fields.put("hook", call.hook().toString());
    fields.put("target", call.target().name());
    fields.put("config", call.target().pluginKeys());
    return Json.write(fields) + "\n";
  }

  private Decision answer(int status, String output) {
    if (status == 0) {
      return Decision.pass();
    }
    if (status == TRY_LATER) {
      return Decision.skip(output.isEmpty() ? "asked to be tried later" : output);
    }
    String silent = "exited with status " + status;
    return output.isEmpty()
        ? Decision.reject(silent, "Plugin " + entry.name() + " " + silent + ".")
        : Decision.reject(output, output);
  }
}
