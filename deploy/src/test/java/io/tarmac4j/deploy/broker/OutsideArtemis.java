package io.tarmac4j.deploy.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.SecurityConfiguration;
import org.apache.activemq.artemis.core.deployers.impl.FileConfigurationParser;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.spi.core.security.ActiveMQJAASSecurityManager;
import org.apache.activemq.artemis.spi.core.security.jaas.InVMLoginModule;

/** An Artemis set up as docs/broker.md says: from deploy/artemis/broker.xml, with TLS. */
public final class OutsideArtemis {
  public static final String PASSWORD = "s3cr3t-of-parts";
  public static final String STORE_PASSWORD = "s3cr3t-of-stores";

  private final Path home;
  private ActiveMQServer server;

  /** Makes its keys. */
  public OutsideArtemis(Path home) throws Exception {
    this.home = Files.createDirectories(home);
    keytool("-genkeypair -keystore broker.p12 -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1");
    keytool("-exportcert -keystore broker.p12 -file broker.cer");
    keytool("-importcert -keystore trust.p12 -file broker.cer -noprompt");
  }

  /** The text of deploy/artemis/broker.xml. */
  static String xml() throws Exception {
    return Files.readString(Bot.CHECKOUT.resolve("deploy/artemis/broker.xml"));
  }

  static Configuration parse(String xml) throws Exception {
    return new FileConfigurationParser()
        .parseMainConfig(new ByteArrayInputStream(xml.getBytes(UTF_8)));
  }

  public Path trustStore() {
    return home.resolve("trust.p12");
  }

  /** Starts it on the journal that it had before, as a backup would on another port. */
  public void start(int port) throws Exception {
    start(port, xml());
  }

  /** Starts it as it was set up before there was a queue for Matrix. */
  public void startWithoutMatrix(int port) throws Exception {
    String matrix =
        "(?s)<(address|divert) name=\"(to-)?tarmac.reactions.matrix\">.*?</\\1>(?=\\s*<\\1 )";
    String older = xml().replaceAll(matrix, "");
    assertThat(older).doesNotContain("matrix");
    start(port, older);
  }

  private void start(int port, String xml) throws Exception {
    String tls =
        ";sslEnabled=true;keyStorePath=%s;keyStorePassword=%s"
            .formatted(home.resolve("broker.p12"), STORE_PASSWORD);
    Configuration broker =
        parse(
            xml.replace("0.0.0.0:61616", "127.0.0.1:" + port)
                .replace("</acceptor>", tls + "</acceptor>"));
    broker.setBrokerInstance(home.toFile());
    var logins = new SecurityConfiguration();
    logins.addUser("tarmac", PASSWORD);
    logins.addRole("tarmac", "tarmac");
    server =
        new ActiveMQServerImpl(
            broker, new ActiveMQJAASSecurityManager(InVMLoginModule.class.getName(), logins));
    server.start();
  }

  public void dropDivert(String name) throws Exception {
    server.getActiveMQServerControl().destroyDivert(name);
  }

  public void stop() throws Exception {
    if (server != null) {
      server.stop();
    }
  }

  private void keytool(String arguments) throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    List<String> command =
        Stream.concat(
                Stream.of(keytool, "-J-XX:TieredStopAtLevel=1", "-storepass", STORE_PASSWORD),
                Stream.of(arguments.split(" ")))
            .toList();
    Process process =
        new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
