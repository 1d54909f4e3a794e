package dev.trawl.internal.indicator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.trawl.Dictionary;
import dev.trawl.Engine;
import dev.trawl.Match;
import dev.trawl.MatchKind;
import dev.trawl.Text;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.FeedAndLog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What indicators match, through the library and the pipeline. */
class IndicatorMatchesTest {
  private static final int TRIES = Integer.getInteger("trawl.tries", 40);

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          192.0.2.7 ! 192.0.2.7:80 192.0.2.77 1.192.0.2.7 192.0.2.7.5 192.0.2.7. ! 192.0.2.7 192.0.2.7
          192.0.2.7 ! ip_192.0.2.7 ::ffff:192.0.2.7 ::FFFF:c000:207 192.0.2.7.in-addr.arpa ! 192.0.2.7 192.0.2.7 ::FFFF:c000:207
          192.0.2.7:443 ! 192.0.2.1-192.0.2.7 ! 192.0.2.7
          192.0.2.9/255.255.255.0 ! 192.0.2.255 192.0.3.0 ! 192.0.2.255
          192.0.2.5 - 192.0.2.9 ! 192.0.2.4 192.0.2.9 192.0.2.10 ! 192.0.2.9
          ::/0 ! 192.0.2.7 std::cout 10:00:00 00:1a:2b:3c:4d:5e fe80::1%eth0 ! fe80::1
          2001:db8::7 ! 2001:db8::7:1 2001:db8::7:54321 2001:db8::7:error 2001:db8::7.443 ! 2001:db8::7 2001:db8::7 2001:db8::7
          bad.test ! not-bad.test bad.test.example a.BAD.test. bad.test->x me@bad.test ! a.BAD.test bad.test bad.test
          bad.test ! %2F%2Fbad.test Host:\\tbad%2Etest bad.test%2Eau \\\\tbad.test ! bad.test bad%2Etest
          bad.test ! \u8bbf\u95eebad.test\u7f51 \u00fcbad.test wait...bad.test ! bad.test bad.test
          bad.test ! \\x22bad.test\\x22 a\\x09bad.test bad.test\\x2Eau ! bad.test bad.test
          b\u00fccher.test ! b\\xC3\\xBCcher.test ! b\\xC3\\xBCcher.test
          nc.exe ! C:\\Windows\\temp\\nc.exe "C:\\Program Files\\nc.exe" "a\\nc.exe" "b\\tnc.exe" ! nc.exe nc.exe nc.exe
          nc.exe ! "C:\\temp\\nc.exe" "d:\\nc.exe" "Q:\\nnc.exe" "C:\\r\\nnc.exe" "src:\\nc.exe" ! nc.exe nc.exe nc.exe nc.exe
          bad.test ! a#011bad.test#012 #015#012BAD.test #014bad.test ! bad.test BAD.test
          192.0.2.7 ! to#011192.0.2.7#012x ! 192.0.2.7
          2001:db8::7 ! to#0112001:db8::7 ! 2001:db8::7
          0112345 ! order #0112345. ! 0112345
          0123456789abcdef0123456789abcdef ! #0123456789abcdef0123456789abcdef #0110123456789ABCDEF0123456789abcdef ! 0123456789abcdef0123456789abcdef 0123456789ABCDEF0123456789abcdef
          bad.test ! a\033[1;31mbad.test\033[0m \\u001b[36mBAD.test #033[m#033[KBad.test [31mbad.test ! bad.test BAD.test Bad.test
          192.0.2.7 ! IP 192.0.2.7.443 > 192.0.2.7.https: 192.0.2.7.5 >x 1.192.0.2.7 > 192.0.2.7: ICMP ! 192.0.2.7 192.0.2.7 192.0.2.7
          bad.test ! IP a.bad.test.443 > bad.test.51234: bad.test.example > x ! a.bad.test bad.test
          bad.test/a ! u=%252F%252Fbad.test%252Fa %25252Fbad%25252Etest/a ! bad.test%252Fa bad%25252Etest/a
          bad.test ! 5%25bad.test ! bad.test
          bad.test/a ! bad.test\\\\/a bad.test\\\\\\/a \\\\u0022bad.test/a ! bad.test\\\\/a bad.test\\\\\\/a bad.test/a
          bad.test/?a=1&b=2 ! bad.test/?a=1&amp;b=2 &#x2F;bad&#46;test&#x2f;?a=1&#038;b=2 ! bad.test/?a=1&amp;b=2 bad&#46;test&#x2f;?a=1&#038;b=2
          bad.test/?a=1&amp;b=2 ! bad.test/?a=1&b=2 ! bad.test/?a=1&b=2
          *.bad.test ! bad.test a.b.bad.test ! a.b.bad.test
          .zip ! zip a.zip ! a.zip
          bad.test/a ! bad.test/ab bad.test/a.php a.bad.test/a ftp://BAD.test:21/a/b bad.test/a?x bad.test/A ! BAD.test:21/a bad.test/a
          hxxps[:]//bad[.]test/?id=1#top ! bad.test/?id=12 bad.test/?id=1&x bad.test?id=1 ! bad.test/?id=1 bad.test?id=1
          http://bad.test/a%20b ! bad.test/a%20b bad.test/a ! bad.test/a%20b
          Cobalt Strike # tool ! Cobalt Strikes, Cobalt%20Strike, cobalt strike ! Cobalt%20Strike
          C:\\temp\\x ! C:\\temp\\x C:\\\\temp\\\\x ! C:\\temp\\x C:\\\\temp\\\\x
          me[@]bad[.]test ! you@bad.test me@bad.test ! me@bad.test
          """)
  void anEntryMatchesWhatItMeans(String entry, String text, String expected) {
    try (Dictionary feed = Dictionary.builder().indicators(true).add(entry).build()) {
      assertThat(feed.listMatches(Text.of(text)))
          .map(match -> text.substring((int) match.start(), (int) match.end()))
          .containsExactly(expected.split(" "));
    }
  }

  @Test
  void matchesEqualThoseOfAPlainComparisonAlsoFromAStoredDictionary() {
    for (int seed = 0; seed < TRIES; seed++) {
      FeedAndLog data = new FeedAndLog(seed, 1 + seed % 7 * 15, 150);
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      try (Dictionary feed = Dictionary.builder().indicators(true).addAll(data.lines()).build()) {
        assertThat(feed.listMatches(Text.of(data.log())))
            .as("seed " + seed)
            .isEqualTo(data.matches());
        feed.write(stored);
      }
      try (Dictionary feed = Dictionary.read(new ByteArrayInputStream(stored.toByteArray()))) {
        assertThat(feed.count(Text.of(data.log())))
            .as("seed " + seed)
            .isEqualTo(data.matches().size());
      }
    }
  }

  @Test
  void tokensMayLieAcrossBatches() {
    for (int seed = 0; seed < TRIES / 10; seed++) {
      FeedAndLog data = new FeedAndLog(seed, 60, 6000);
      Settings settings = new Settings(Engine.AUTO, 2, 64 * Sizes.MIB, 1, Optimization.defaults());
      PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
      builder.addArgument("feed", String.join("\n", data.lines()).getBytes(UTF_8));
      MatchRules rules = new MatchRules(false, MatchRules.Boundary.WORD, false, false, 0, true);
      // Without line ends, a stream too is cut inside tokens.
      byte[] log = new String(data.log(), UTF_8).replace('\n', ' ').getBytes(UTF_8);
      Input input = Input.of("log", new Content.Streamed(new ByteArrayInputStream(log), false));
      List<Match> found = new ArrayList<>();
      try (PatternList list = builder.build(rules, settings);
          Inputs inputs = new Inputs(List.of(input).iterator())) {
        new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true))
            .search(
                new TextSource(inputs),
                new LocateSink(
                    MatchKind.OVERLAPPING,
                    (start, end, match) -> found.add(new Match(start, end, match.id())),
                    Failures::raise));
      }
      assertThat(found).as("seed " + seed).isEqualTo(data.matches());
    }
  }

  @Test
  void theAllowListHoldsIndicatorsToo() {
    try (Dictionary feed =
        Dictionary.builder()
            .indicators(true)
            .addAll(List.of("bad.test", "10.0.0.0/8", "tool"))
            .except(List.of("*.ok.bad.test", "10.1.0.0/16", "bad.test/fine", "tool.example"))
            .build()) {
      String text = "a.ok.bad.test ok.bad.test 10.1.2.3 10.2.0.1 bad.test/fine/x tool.example tool";
      assertThat(feed.replace(text, (match, found) -> "#"))
          .isEqualTo("a.ok.bad.test # 10.1.2.3 # bad.test/fine/x tool.example #");
    }
  }

  @Test
  void rulesThatReadTheTextOtherwiseAreRefused() {
    assertThatIllegalStateException()
        .isThrownBy(() -> Dictionary.builder().indicators(true).ngrams(3).build());
  }
}
