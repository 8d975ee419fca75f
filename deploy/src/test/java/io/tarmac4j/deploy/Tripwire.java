package io.tarmac4j.deploy;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.Field;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.StringReference;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.EventSet;
import io.tarmac4j.model.testing.Programs;
import java.time.Instant;
import java.util.List;

/** Stops a process at an exact step, by the JDK's debugger, so that the program needs no hooks. */
final class Tripwire {
  private final int port = Programs.freePort();

  /** A method, and what the description of its first argument must hold. */
  record Step(String name, Class<?> type, String method, String argument) {}

  /** The JVM option that lets this attach. */
  String option() {
    return "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,quiet=y,address=127.0.0.1:"
        + port;
  }

  /** Sets the wire, runs {@code release}, and returns with every thread frozen at the step. */
  void freezeAt(Step step, Runnable release) throws Exception {
    VirtualMachine process = attach();
    for (var method :
        process.classesByName(step.type().getName()).get(0).methodsByName(step.method())) {
      process.eventRequestManager().createBreakpointRequest(method.location()).enable();
    }
    release.run();
    Instant deadline = Instant.now().plus(Bot.PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      EventSet events = process.eventQueue().remove(1000);
      if (events == null) {
        continue;
      }
      for (var event : events) {
        if (event instanceof BreakpointEvent hit
            && describe(hit.thread().frame(0).getArgumentValues().get(0))
                .contains(step.argument())) {
          return;
        }
      }
      events.resume();
    }
    throw new AssertionError("never reached: " + step.name());
  }

  private VirtualMachine attach() throws Exception {
    var connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(each -> each.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    var arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(String.valueOf(port));
    return connector.attach(arguments);
  }

  /** A string's text; or an object's class, with its outcome's or its landing's. */
  private static String describe(Value value) {
    if (value instanceof StringReference text) {
      return text.value();
    }
    if (!(value instanceof ObjectReference object)) {
      return "";
    }
    StringBuilder text = new StringBuilder(object.referenceType().name() + ";");
    for (String name : List.of("outcome", "landing")) {
      Field field = object.referenceType().fieldByName(name);
      text.append(field == null ? "" : describe(object.getValue(field)));
    }
    return text.toString();
  }
}
