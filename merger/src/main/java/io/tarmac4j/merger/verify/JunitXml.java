package io.tarmac4j.merger.verify;

import io.tarmac4j.model.FailedTest;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the failed tests from untrusted JUnit XML. A DTD, and so any entity, is refused. */
final class JunitXml extends DefaultHandler {
  private static final int MAX_DEPTH = 100;

  /** Longer names of suites are cut, since each is repeated in all of its tests' names. */
  private static final int MAX_SUITE_NAME = 1000;

  private static final int MAX_MESSAGE = 65_536;

  /** The parser remembers every name of an element or an attribute. */
  private static final int MAX_NAMES = 1000;

  private final ReportStream xml;
  private final Set<String> names = new HashSet<>();
  private final Consumer<FailedTest> failures;
  private final Deque<String> suites = new ArrayDeque<>();
  private final StringBuilder message = new StringBuilder();
  private String test = "";
  private boolean failed;
  private boolean skipped;
  private boolean inMessage;

  private JunitXml(ReportStream xml, Consumer<FailedTest> failures) {
    this.xml = xml;
    this.failures = failures;
  }

  /** Passes on each failure as it is read, so those before any damage are kept. */
  static void read(ReportStream xml, Consumer<FailedTest> failures)
      throws IOException, SAXException {
    try {
      var factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      var parser = factory.newSAXParser();
      parser.setProperty("jdk.xml.maxElementDepth", String.valueOf(MAX_DEPTH));
      parser.setProperty("jdk.xml.cdataChunkSize", "8192");
      parser.parse(xml, new JunitXml(xml, failures));
    } catch (ParserConfigurationException e) {
      throw new SAXException(e);
    }
  }

  @Override
  public void startElement(String uri, String local, String element, Attributes attributes)
      throws SAXException {
    xml.markParsed();
    countName(element);
    for (int i = 0; i < attributes.getLength(); i++) {
      countName(attributes.getQName(i));
    }
    switch (element) {
      case "testsuite" -> {
        String name = value(attributes, "name");
        suites.addLast(name.substring(0, Math.min(name.length(), MAX_SUITE_NAME)));
      }
      case "testcase" -> {
        test = name(value(attributes, "classname"), value(attributes, "name"));
        failed = false;
        skipped = false;
        message.setLength(0);
      }
      case "failure", "error" -> {
        if (!failed) {
          failed = true;
          message.append(value(attributes, "message"));
          inMessage = message.isEmpty();
        }
      }
      // Node marks a failure that is expected in this way.
      case "skipped" -> skipped = value(attributes, "type").equals("todo");
      default -> {}
    }
  }

  @Override
  public void characters(char[] text, int start, int length) {
    xml.markParsed();
    if (inMessage && message.length() < MAX_MESSAGE) {
      message.append(text, start, length);
    }
  }

  @Override
  public void endElement(String uri, String local, String element) {
    inMessage = false;
    if (element.equals("testsuite")) {
      suites.removeLast();
    } else if (element.equals("testcase") && failed && !skipped) {
      failed = false;
      failures.accept(new FailedTest(test, message.toString()));
    }
  }

  @Override
  public void processingInstruction(String target, String data) throws SAXException {
    countName(target);
  }

  private void countName(String name) throws SAXException {
    if (names.add(name) && names.size() > MAX_NAMES) {
      throw new SAXException("it is not JUnit XML");
    }
  }

  private String name(String className, String name) {
    if (className.equals("test")) {
      // Node gives every test this class, and nests its suites instead.
      return suites.isEmpty() ? name : String.join(" > ", suites) + " > " + name;
    } else if (className.isEmpty() || name.equals(className) || name.startsWith(className + ".")) {
      return name.isEmpty() ? "(unnamed)" : name;
    }
    return name.isEmpty() ? className : className + "." + name;
  }

  private static String value(Attributes attributes, String name) {
    // Node escapes quotation marks twice.
    return Objects.requireNonNullElse(attributes.getValue(name), "")
        .replace("&quot;", "\"")
        .strip();
  }
}
