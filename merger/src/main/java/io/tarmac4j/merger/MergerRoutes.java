package io.tarmac4j.merger;

import io.tarmac4j.merger.output.LiveLog;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Report;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Route;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jobs and cancellations in, reports out. */
final class MergerRoutes extends RouteBuilder {
  private static final Logger LOG = LoggerFactory.getLogger(MergerRoutes.class);
  private static final String BUILDS = "run-jobs";
  private static final String LANDS = "run-lands";
  private static final String PREVIEWS = "run-previews";

  /** One target's slow remote must not hold up the landings of another. */
  private static final int MOST_LANDINGS = 4;

  /** Heartbeats expire, since an old one may come from a merger that is gone. */
  private static final String HEARTBEATS =
      Addresses.RESULTS.to()
          + "?explicitQosEnabled=true&deliveryPersistent=false&timeToLive="
          + Report.Heartbeat.INTERVAL.multipliedBy(3).toMillis();

  /** Output is not worth a write to the broker's journal: a result has its head and tail. */
  private static final String OUTPUT =
      Addresses.RESULTS.to() + "?explicitQosEnabled=true&deliveryPersistent=false";

  private final Worker worker;
  private final int landings;
  private volatile @Nullable ProducerTemplate producer;

  MergerRoutes(Worker worker, int targets) {
    this.worker = worker;
    this.landings = Math.max(1, Math.min(targets, MOST_LANDINGS));
  }

  @Override
  public void configure() throws Exception {
    ProducerTemplate template = getContext().createProducerTemplate();
    getContext().addService(template);
    producer = template;

    from(Addresses.CANCELLATIONS.from())
        .routeId("hear-cancellations")
        .doTry()
        .process(exchange -> worker.cancel(Json.read(body(exchange), Cancel.class).job()))
        .doCatch(MalformedException.class)
        .process(exchange -> LOG.warn("Ignoring a cancellation: {}", reason(exchange)));

    work(BUILDS, Addresses.JOBS, worker.slots(), template);
    work(LANDS, Addresses.LANDS, landings, template);
    work(PREVIEWS, Addresses.PREVIEWS, 1, template);

    from("timer:merger-heartbeat?delay=0&period=" + Report.Heartbeat.INTERVAL.toMillis())
        .routeId("send-heartbeats")
        .process(exchange -> sendHeartbeat());
    from("timer:merger-output?fixedRate=false&period=" + LiveLog.INTERVAL.toMillis())
        .routeId("send-output")
        .process(exchange -> worker.sendOutput());
  }

  /** Takes no more jobs, without waiting for the running ones. */
  void suspend() {
    if (producer != null) {
      Stream.of(BUILDS, LANDS, PREVIEWS)
          .map(getContext()::getRoute)
          .filter(Objects::nonNull)
          .map(Route::getConsumer)
          .forEach(ServiceHelper::suspendService);
    }
  }

  /** Synchronized, so that an older heartbeat is never sent after a newer one. */
  synchronized void sendHeartbeat() {
    ProducerTemplate template = producer;
    try {
      if (template != null) {
        template.sendBody(HEARTBEATS, Json.write(worker.heartbeat()));
      }
    } catch (RuntimeException e) {
      LOG.debug("No heartbeat was sent: {}", ErrorMessages.describe(e));
    }
  }

  /** If a report cannot be sent, the job is rolled back and comes again. */
  private void work(String id, Address queue, int consumers, ProducerTemplate template) {
    Consumer<Report> router =
        report ->
            template.sendBody(
                report instanceof Report.Output ? OUTPUT : Addresses.RESULTS.to(),
                Json.write(report));
    from(queue.from() + "?disableReplyTo=true&concurrentConsumers=" + consumers)
        .routeId(id)
        .doTry()
        .process(exchange -> worker.run(job(exchange), router))
        .doCatch(MalformedException.class)
        .removeHeaders("*")
        .setHeader(Addresses.DEAD_ORIGIN, constant(queue.name()))
        .setHeader(Addresses.DEAD_REASON)
        .exchange(MergerRoutes::reason)
        .process(exchange -> LOG.warn("An unreadable job is a dead letter: {}", reason(exchange)))
        .to(Addresses.DEAD_LETTERS.to());
  }

  private static Job job(Exchange exchange) {
    Job job = Json.read(body(exchange), Job.class);
    if (!isWhole(job)) {
      throw new MalformedException("the job lacks a field that it needs");
    }
    return job;
  }

  private static boolean isWhole(Job job) {
    if (job.id() == null || job.target() == null) {
      return false;
    } else if (job instanceof Job.Build build) {
      return isWhole(build.changes());
    } else if (job instanceof Job.Land land) {
      return land.tree() != null && isWhole(land.changes());
    } else if (job instanceof Job.Try attempt) {
      return isWhole(Collections.singletonList(attempt.change()));
    }
    return ((Job.Previews) job).known() != null;
  }

  private static boolean isWhole(@Nullable List<Change> changes) {
    return changes != null
        && changes.stream()
            .allMatch(c -> c != null && c.proposal() != null && c.approvedAt() != null);
  }

  private static @Nullable String body(Exchange exchange) {
    return exchange.getMessage().getBody(String.class);
  }

  private static String reason(Exchange exchange) {
    return ErrorMessages.describe(
        Objects.requireNonNull(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class)));
  }
}
