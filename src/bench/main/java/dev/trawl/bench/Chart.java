package dev.trawl.bench;

import dev.trawl.bench.Result.Rival;
import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;

/**
 * The README's chart, of the workloads on which a peer searched. Bars grow from 1× on a logarithmic
 * axis, so a loss points left as far as the same win points right. It paints its own background, to
 * be legible on a page of any colour.
 */
final class Chart {
  private static final int WIDTH = 920;
  private static final int MARGIN = 20;
  private static final int PLOT_LEFT = 310;
  private static final int PLOT_RIGHT = 690;
  private static final int TOP = 98;
  private static final int ROW = 42;
  private static final int BAR = 15;

  private static final String STYLE =
      """
      <style>
      text { font: 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: #1f2328 }
      .title { font-size: 17px; font-weight: 600 }
      .name { font-size: 14px; font-weight: 600 }
      .note, .tick { fill: #59636e }
      .tick { text-anchor: middle }
      .card { fill: #ffffff; stroke: #d1d9e0 }
      .grid { stroke: #e4e8ec }
      .par { stroke: #59636e }
      .all { fill: #0b62c4 }
      .one { fill: #8fbdee }
      @media (prefers-color-scheme: dark) {
        text { fill: #f0f6fc }
        .note, .tick { fill: #9ea7b1 }
        .card { fill: #0d1117; stroke: #3d444d }
        .grid { stroke: #262c34 }
        .par { stroke: #9ea7b1 }
        .all { fill: #58a6ff }
        .one { fill: #2b5f9e }
      }
      </style>
      """;

  private final Host host;
  private final List<Result> results;
  private final Formatter shapes = new Formatter(Locale.ROOT);
  private final int bottom;

  // The ends of the axis, as powers of two.
  private final int lowest;
  private final int highest;

  Chart(Report report) {
    host = report.setting().host();
    results = report.results().stream().filter(Result::contested).toList();
    bottom = TOP + ROW * results.size();
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (Result result : results) {
      result.allCores().ratioTo(best(result).timing()).ifPresent(ratios);
      result.oneThread().ratioTo(best(result).timing()).ifPresent(ratios);
    }
    lowest = (int) Math.floor(log2(Math.min(0.5, ratios.getMin())));
    highest = (int) Math.ceil(log2(Math.max(2, ratios.getMax())));
    drawHeading();
    drawAxis();
    for (int row = 0; row < results.size(); row++) {
      drawRow(results.get(row), TOP + row * ROW);
    }
  }

  private static Rival best(Result result) {
    return result.best().orElseThrow();
  }

  private static String caption(Timing trawl, Timing peer) {
    String times = trawl.describeTime() + " vs " + peer.describeTime();
    String ratio = trawl.describeRatioTo(peer);
    return ratio.isEmpty() ? times : ratio + " (" + times + ")";
  }

  String svg() {
    int height = bottom + 36;
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%1$d" role="img">
        <title>Trawl's speed as a multiple of the fastest peer's, on each workload</title>
        %s<rect class="card" x="0.5" y="0.5" width="%d" height="%d" rx="6"/>
        %s</svg>
        """,
        WIDTH,
        height,
        STYLE,
        WIDTH - 1,
        height - 1,
        shapes);
  }

  private void drawHeading() {
    text("title", MARGIN, 32, "How many times as fast as the fastest peer measured");
    text("note", MARGIN, 52, "Whole process, start-up included. " + host.describe());
    box("all", PLOT_LEFT, 68, BAR);
    text("key", PLOT_LEFT + 22, 80, "Trawl, " + host.cores() + " threads");
    box("one", PLOT_LEFT + 140, 68, BAR);
    text("key", PLOT_LEFT + 162, 80, "Trawl, one thread");
  }

  private void drawAxis() {
    for (int power = lowest; power <= highest; power++) {
      int x = place(Math.pow(2, power));
      shapes.format(
          "<path class=\"%s\" d=\"M%d %dV%d\"/>\n",
          power == 0 ? "par" : "grid", x, TOP - 4, bottom);
      text("tick", x, bottom + 18, (power < 0 ? "1/" : "") + (1L << Math.abs(power)) + "×");
    }
  }

  private void drawRow(Result result, int top) {
    Peer peer = best(result).peer();
    int threads = peer.threads(host);
    String against =
        " vs " + peer.tool.title + ", " + threads + (threads == 1 ? " thread" : " threads");
    text("name", MARGIN, top + 17, result.workload().label() + against);
    String size =
        Units.count(result.patterns())
            + (result.patterns() == 1 ? " pattern, " : " patterns, ")
            + Units.bytes(result.textBytes());
    text("note", MARGIN, top + 34, size);
    drawBar("all", result.allCores(), best(result).timing(), top + 5);
    drawBar("one", result.oneThread(), best(result).timing(), top + 7 + BAR);
  }

  private void drawBar(String style, Timing trawl, Timing peer, int top) {
    int par = place(1);
    int end = place(trawl.ratioTo(peer).orElse(1));
    box(style, Math.min(par, end), top, Math.abs(end - par));
    text("value", Math.max(par, end) + 6, top + 12, caption(trawl, peer));
  }

  private int place(double ratio) {
    double share = (log2(ratio) - lowest) / (highest - lowest);
    return PLOT_LEFT + (int) Math.round(share * (PLOT_RIGHT - PLOT_LEFT));
  }

  private void box(String style, int x, int y, int width) {
    shapes.format(
        "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n",
        style, x, y, width, BAR);
  }

  private void text(String style, int x, int y, String words) {
    String escaped = words.replace("&", "&amp;").replace("<", "&lt;");
    shapes.format("<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>\n", style, x, y, escaped);
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
