package io.tarmac4j.router.requests;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Addresses;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReturnAddressTest {
  @ParameterizedTest
  @CsvSource({
    "queue:///queue/ci.replies, queue, ci.replies",
    "queue:///topic/news, topic, news",
    "temp-queue://0b1c-77, temp-queue, 0b1c-77",
    "queue://tarmac.replies.ci, queue, tarmac.replies.ci"
  })
  void eachProtocolsPrefixIsRead(String text, String kind, String name) {
    assertThat(ReturnAddress.parse(text, null))
        .isEqualTo(new ReturnAddress(kind, name, null))
        .matches(ReturnAddress::isAllowed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/topic/tarmac.events",
        "temp-queue:///queue//queue/tarmac.jobs",
        "mine::tarmac.jobs",
        "mine,tarmac.jobs",
        "#",
        "*.jobs",
        "activemq.management",
        "jms.queue.tarmac.jobs",
        " tarmac.jobs",
        ""
      })
  void noSpellingReachesAReservedAddress(String text) {
    assertThat(ReturnAddress.parse(text, null).isAllowed()).isFalse();
  }

  @Test
  void everyAddressOfTheBotIsReserved() {
    assertThat(Addresses.all())
        .noneMatch(address -> ReturnAddress.parse(address.name(), null).isAllowed());
  }
}
