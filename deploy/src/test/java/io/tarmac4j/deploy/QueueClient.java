package io.tarmac4j.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.stomp.StompClient;
import io.vertx.ext.stomp.StompClientConnection;
import io.vertx.ext.stomp.StompClientOptions;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.Queue;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.Connection;
import org.apache.qpid.protonj2.client.ConnectionOptions;
import org.apache.qpid.protonj2.client.Message;
import org.apache.qpid.protonj2.client.Receiver;
import org.apache.qpid.protonj2.client.ReceiverOptions;

/** Another system on the broker, by the client library of one protocol. */
interface QueueClient extends AutoCloseable {
  long PATIENCE = Bot.PATIENCE.toSeconds();

  /** Messages that arrive. */
  interface Inbox {
    String next() throws Exception;
  }

  /** Sends a request, and waits for the reply. */
  String ask(String json) throws Exception;

  /** Sends a message, or throws the broker's refusal. */
  void send(String address, boolean topic, String text) throws Exception;

  /** Subscribes, or throws the broker's refusal. */
  Inbox read(String address, boolean topic) throws Exception;

  /** The protocols that the broker speaks. */
  enum Protocol {
    STOMP,
    AMQP,
    CORE;

    QueueClient connect(int port, String user, String password) throws Exception {
      return switch (this) {
        case STOMP -> new Stomp(port, user, password);
        case AMQP -> new Amqp(port, user, password);
        case CORE -> new Core(port, user, password);
      };
    }
  }

  /** Vert.x STOMP. */
  final class Stomp implements QueueClient {
    private static final Vertx VERTX = Vertx.vertx();

    private final CompletableFuture<Object> refusal = new CompletableFuture<>();
    private final StompClientConnection connection;

    Stomp(int port, String user, String password) throws Exception {
      var options = new StompClientOptions().setLogin(user).setPasscode(password);
      var client = StompClient.create(VERTX, options.setHost("127.0.0.1").setPort(port));
      client.errorFrameHandler(
          frame -> refusal.completeExceptionally(new IllegalStateException(frame.toString())));
      connection = await(client.connect());
    }

    @Override
    public String ask(String json) throws Exception {
      String name = "replies." + UUID.randomUUID();
      Inbox replies = read(name, false);
      var headers = new HashMap<>(Map.of("reply-to", "/queue/" + name, "persistent", "true"));
      await(connection.send("/queue/tarmac.requests", headers, Buffer.buffer(json)));
      return replies.next();
    }

    @Override
    public void send(String address, boolean topic, String text) throws Exception {
      await(connection.send(destination(address, topic), Buffer.buffer(text)));
    }

    @Override
    public Inbox read(String address, boolean topic) throws Exception {
      BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
      await(
          connection.subscribe(
              destination(address, topic), frame -> inbox.add(frame.getBodyAsString("UTF-8"))));
      return () -> inbox.poll(PATIENCE, SECONDS);
    }

    @Override
    public void close() {
      connection.close();
    }

    private static String destination(String address, boolean topic) {
      return (topic ? "/topic/" : "/queue/") + address;
    }

    private <T> T await(Future<T> step) throws Exception {
      CompletableFuture.anyOf(step.toCompletionStage().toCompletableFuture(), refusal)
          .get(PATIENCE, SECONDS);
      return step.result();
    }
  }

  /** Qpid ProtonJ2. */
  final class Amqp implements QueueClient {
    private final Client client = Client.create();
    private final Connection connection;

    Amqp(int port, String user, String password) throws Exception {
      var options = new ConnectionOptions().user(user).password(password);
      connection = client.connect("127.0.0.1", port, options).openFuture().get(PATIENCE, SECONDS);
    }

    @Override
    public String ask(String json) throws Exception {
      Receiver replies = connection.openDynamicReceiver();
      send("tarmac.requests", Message.create(json.getBytes(UTF_8)).replyTo(replies.address()));
      return next(replies);
    }

    @Override
    public void send(String address, boolean topic, String text) throws Exception {
      send(address, Message.create(text));
    }

    @Override
    public Inbox read(String address, boolean topic) throws Exception {
      var options = new ReceiverOptions();
      options.sourceOptions().capabilities(topic ? "topic" : "queue");
      Receiver receiver =
          connection.openReceiver(address, options).openFuture().get(PATIENCE, SECONDS);
      return () -> next(receiver);
    }

    @Override
    public void close() {
      client.close();
    }

    private void send(String address, Message<?> message) throws Exception {
      var sender = connection.openSender(address).openFuture().get(PATIENCE, SECONDS);
      sender.send(message.durable(true)).awaitAccepted(PATIENCE, SECONDS);
    }

    private static String next(Receiver receiver) throws Exception {
      return (String) receiver.receive(PATIENCE, SECONDS).message().body();
    }
  }

  /** Artemis's own JMS client. */
  final class Core implements QueueClient {
    private final ActiveMQConnectionFactory factory;
    private final JMSContext context;

    Core(int port, String user, String password) {
      factory = new ActiveMQConnectionFactory("tcp://127.0.0.1:" + port);
      context = factory.createContext(user, password);
    }

    @Override
    public String ask(String json) {
      Queue replies = context.createTemporaryQueue();
      JMSConsumer consumer = context.createConsumer(replies);
      context
          .createProducer()
          .setJMSReplyTo(replies)
          .send(context.createQueue("tarmac.requests"), json);
      return consumer.receiveBody(String.class, SECONDS.toMillis(PATIENCE));
    }

    @Override
    public void send(String address, boolean topic, String text) {
      context
          .createProducer()
          .send(topic ? context.createTopic(address) : context.createQueue(address), text);
    }

    @Override
    public Inbox read(String address, boolean topic) {
      JMSConsumer consumer =
          context.createConsumer(
              topic ? context.createTopic(address) : context.createQueue(address));
      return () -> consumer.receiveBody(String.class, SECONDS.toMillis(PATIENCE));
    }

    @Override
    public void close() {
      context.close();
      factory.close();
    }
  }
}
