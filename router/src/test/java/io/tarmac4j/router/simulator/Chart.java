package io.tarmac4j.router.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Mean wait against load as SVG: a panel for each failure rate, a line for each strategy. */
final class Chart {
  private static final int WIDTH = 370;
  private static final int HEIGHT = 250;
  private static final int MARGIN = 60;
  private static final int TOP = 70;
  private static final int LONGEST_WAIT = 32;
  private static final Map<Strategy, String> PENS =
      Map.of(
          Strategy.ONE_BY_ONE, "stroke='#8c564b'",
          Strategy.BISECT, "stroke='#e69f00'",
          Strategy.SPECULATE, "stroke='#009e73'",
          Strategy.BOTH, "stroke='#cc79a7' stroke-dasharray='8 5'",
          Strategy.PLANNER, "stroke='#0060c0' stroke-width='3.5'",
          Strategy.ORACLE, "stroke='#666' stroke-dasharray='4 4'");

  /** The waits are in the order of the rates. */
  record Panel(String title, List<Double> rates, Map<Strategy, List<Double>> waits) {}

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  static String of(List<Panel> panels) {
    var chart = new Chart();
    int width = panels.size() * (WIDTH + MARGIN) + 20;
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%1$d' role='img'"
            + " font-family='sans-serif' font-size='13' fill='#222' stroke-width='2'>",
        width, TOP + HEIGHT + 50);
    chart.add("<title>Mean wait against load, for each way to run a queue</title>");
    chart.add("<rect width='100%%' height='100%%' fill='#fff'/>");
    chart.legend();
    for (int place = 0; place < panels.size(); place++) {
      chart.add("<g transform='translate(%d %d)'>", MARGIN + place * (WIDTH + MARGIN), TOP);
      chart.axes(panels.get(place));
      chart.lines(panels.get(place));
      chart.add("</g>");
    }
    chart.add(
        "<text transform='translate(20 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        TOP + HEIGHT / 2, "mean wait, in build times");
    return chart.svg + "</svg>\n";
  }

  private void legend() {
    int x = MARGIN;
    for (var strategy : Strategy.values()) {
      add("<path d='M%d 20h24' %s/>", x, PENS.get(strategy));
      add("<text x='%d' y='24'>%s</text>", x + 30, strategy.label);
      x += 56 + 7 * strategy.label.length();
    }
  }

  private void axes(Panel panel) {
    add("<text y='-14' font-weight='bold'>%s</text>", panel.title());
    for (int wait = 1; wait <= LONGEST_WAIT; wait *= 2) {
      add("<path d='M0 %.1fh%d' stroke='#ddd' stroke-width='1'/>", y(wait), WIDTH);
      add("<text x='-8' y='%.1f' text-anchor='end'>%d</text>", y(wait) + 4, wait);
    }
    for (int rate = 0; x(panel, rate) <= WIDTH; rate++) {
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%d</text>",
          x(panel, rate), HEIGHT + 20, rate);
    }
    add(
        "<text x='%d' y='%d' text-anchor='middle'>approvals per build time</text>",
        WIDTH / 2, HEIGHT + 40);
  }

  /** The inner picture cuts off a line that leaves the scale. */
  private void lines(Panel panel) {
    add("<svg width='%d' height='%d' fill='none' stroke-linejoin='round'>", WIDTH, HEIGHT + 4);
    for (var strategy : Strategy.values()) {
      var points = new ArrayList<String>();
      for (int at = 0; at < panel.rates().size(); at++) {
        double x = x(panel, panel.rates().get(at));
        points.add(
            String.format(Locale.ROOT, "%.1f,%.1f", x, y(panel.waits().get(strategy).get(at))));
      }
      add("<polyline points='%s' %s/>", String.join(" ", points), PENS.get(strategy));
    }
    add("</svg>");
  }

  private static double x(Panel panel, double rate) {
    return WIDTH * rate / panel.rates().get(panel.rates().size() - 1);
  }

  private static double y(double wait) {
    return HEIGHT * (1 - Math.log(wait) / Math.log(LONGEST_WAIT));
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
