package io.tarmac4j.router.store;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;

/** Reads the JSON in a row. */
final class StoredJson {
  private StoredJson() {}

  /** Unreadable JSON is reported as a database error, so that the message being handled is kept. */
  static <T> T read(String json, Class<T> type) {
    try {
      return Json.read(json, type);
    } catch (MalformedException e) {
      throw new StoreException(
          "cannot read a stored " + type.getSimpleName() + ": " + e.getMessage());
    }
  }
}
