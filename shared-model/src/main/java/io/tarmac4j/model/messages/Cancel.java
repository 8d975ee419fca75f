package io.tarmac4j.model.messages;

/** Tells every merger that a job is no longer wanted. It may arrive before the job does. */
public record Cancel(String job) {}
