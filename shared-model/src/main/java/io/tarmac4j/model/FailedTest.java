package io.tarmac4j.model;

/** A test that a report lists as failed. Both texts are short and free of secrets. */
public record FailedTest(String name, String message) {}
