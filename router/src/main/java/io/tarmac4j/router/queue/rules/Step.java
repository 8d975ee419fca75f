package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.router.queue.state.QueueState;
import java.util.List;

/**
 * The result of one input. All of it is stored in one transaction, then sent.
 *
 * @param state the queue now; equal to the one before if nothing changed
 * @param cancellations ids of jobs that are no longer wanted
 * @param ended the results that were applied, whether a merger or an outside CI gave them
 * @param notes lines for the log
 */
public record Step(
    QueueState state,
    List<Job> jobs,
    List<String> cancellations,
    List<Event> events,
    List<Input.Finished> ended,
    List<String> notes) {}
