package dev.trawl.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --indicators}: feeds as they are published, and the options that go with it. */
class IndicatorsTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
  }

  @Test
  void aHostsFileGivesItsNamesButNotItsOwn() {
    assertEntries(
        """
        ## Title
        127.0.0.1 localhost
        127.0.0.1 localhost.localdomain local
        255.255.255.255\tbroadcasthost
        ::1 localhost ip6-loopback
        fe80::1%lo0 localhost
        ff02::1 ip6-allnodes
        0.0.0.0 0.0.0.0
        0.0.0.0 a.test b.test#ads
        127.0.0.1\t3.c.test # note\r
        """,
        0, "a.test b.test 3.c.test");
  }

  @Test
  void listsOfAddressesLoseTheirRemarks() {
    assertEntries(
        """
        ; DROP list
        192.0.2.0/24 ; SBL1
        198.51.100.0/25;SBL2
        #
        203.0.113.7\t9
        203.0.113.8 scanner.example
        "203.0.113.9",bot
        2001:db8::/32, reserved
        203[.]0(.)113{.}1
        hXXps[://]a[dot]test/x
        mimikatz,90
        192.0.2.0/33
        2026-01-01,192.0.2.1
        """,
        2,
        "192.0.2.0/24 198.51.100.0/25 203.0.113.7 203.0.113.8 203.0.113.9 2001:db8::/32"
            + " 203.0.113.1 https://a.test/x mimikatz");
  }

  @Test
  void aReportLosesItsBulletsAndCaptions() {
    assertEntries(
        """
        - a[.]test
        * hxxp://b.test/x (payload)
        \u00e2\u0080\u00a2 192.0.2[.]7
        MD5: d41d8cd98f00b204e9800998ecf8427e
        192.0.2.8|443
        c [.] test
        the server d[.]test
          "url": "http://e.test/",
        """,
        3,
        "a.test http://b.test/x 192.0.2.7 d41d8cd98f00b204e9800998ecf8427e 192.0.2.8");
  }

  @Test
  void aNameThatLooksLikeACosmeticRuleIsSkipped() {
    assertEntries("address=/a.test#?#d/b.test/\n", 1, "b.test");
  }

  @Test
  void aNoBreakSpaceIsASpace() {
    assertEntries(
        "http://a.test/x_ (payload)\n0.0.0.0_b.test\n-_c.test_# note\n"
            .replace("_", "\u00c2\u00a0"),
        0,
        "http://a.test/x b.test c.test");
  }

  @Test
  void onlyRulesForWholeDomainsAreHonoured() {
    assertEntries(
        """
        [Adblock Plus 2.0]
        ! Title: a list
        ||a.test^
        ||b.test^$third-party
        ||c.test^$badfilter
        ||d.test^$domain=e.test
        ||f.test/banner^
        ||ads*.test^
        @@||g.test^
        h.test##.banner
        h.test,i.test#@#div > a
        ##.advert
        /banner/*/img^
        &ad_type=
        -ad-300x250.
        """,
        11,
        "||a.test^ ||b.test^");
    assertEntries(
        """
        address=/a.test/b.test/0.0.0.0
        server=/c.test/
        local=/d.test/
        server=/e.test/192.0.2.53
        address=/#/
        server: # Unbound
        local-zone: "f.test" always_nxdomain
        """,
        2,
        "a.test b.test c.test d.test f.test");
  }

  @Test
  void zeeksIndicatorsAreWholeCells() {
    assertEntries(
        """
        #fields\tindicator\tindicator_type\tmeta.source
        192.0.2.7\tIntel::ADDR\tone
        a.test/x,y\tIntel::URL\thttp://source.example/
        Intel::DOMAIN\tb.test\ttwo
        tool;2\tIntel::SOFTWARE\tthree
        """,
        0,
        "192.0.2.7 a.test/x,y b.test tool;2");
  }

  @Test
  void everyEntryThatCoversATokenIsCreditedWithItsLabels() {
    String feed =
        shell.file(
            "feed.csv", "ioc,family\n10.0.0.0/8,A\n10.1.2.3,B\nbad[.]test,C\nbad.test,D\ntool,E\n");
    String log = shell.file("log", "{\"ip\":\"10.1.2.3\",\"m\":\"tool\\tx.bad.test\"}\n");
    String dictionary = folder.resolve("feed.trawl").toString();
    String list = "--indicators -f " + feed + " --pattern-field ioc --label-field family ";
    assertThat(shell.line("compile " + list + "-o " + dictionary).err()).isEmpty();
    String stored = "--dict " + dictionary + " ";
    for (String source : List.of(list, stored, stored + stored, list + "--engine ffbf ")) {
      Shell.Result result = shell.line("count " + source + log);
      assertThat(result.out().lines())
          .containsExactlyInAnyOrder(
              "1\t10.0.0.0/8\tA", "1\t10.1.2.3\tB", "1\tbad.test\tC,D", "1\ttool\tE");
      assertThat(result.err()).isEmpty();
      assertThat(shell.line("grep -o " + source + log).out())
          .isEqualTo("10.1.2.3\ntool\nx.bad.test\n");
      assertThat(shell.line("count --total --field ip " + source + log).out()).isEqualTo("2\n");
    }
    String allowed = shell.file("allowed", "10.1.0.0/16 ; ours\n*.bad.test\n");
    assertThat(shell.line("grep -o " + stored + "--except " + allowed + " " + log).out())
        .isEqualTo("tool\n");
  }

  @Test
  void hitsAllOverAFeedAreFoundWithLittleMemory() {
    List<String> names = IntStream.range(0, 150_000).mapToObj(i -> "n" + i + ".test").toList();
    List<String> hits =
        IntStream.range(0, 200).mapToObj(i -> names.get(i * 7919 % 150_000)).toList();
    String feed = shell.file("feed", String.join("\n", names));
    String log = shell.file("log", String.join("\n", hits));
    assertThat(shell.line("find --memory 64M --indicators -f " + feed + " " + log).out().lines())
        .map(row -> row.split("\t", -1)[4])
        .isEqualTo(hits);
  }

  @Test
  void jsonAndReplaceShowTheTextAsItWasWritten() {
    String log = shell.file("log", "GET /?to=http%3A%2F%2Fa%2Ebad.test%2Fx from 10.0.0.1\n");
    String options = " --indicators -e bad.test -e 10.0.0.0/8 " + log;
    assertThat(shell.line("replace --with X" + options).out())
        .isEqualTo("GET /?to=http%3A%2F%2FX%2Fx from X\n");
    assertThat(shell.line("grep --json" + options).out())
        .contains(
            "\"start\":22,\"end\":34", "\"match\":\"a%2Ebad.test\"", "\"pattern\":\"10.0.0.0/8\"");
    assertThat(shell.line("grep -c --min-matches 2" + options).out()).isEqualTo("1\n");
    assertThat(shell.line("grep -c --min-matches 3" + options).out()).isEqualTo("0\n");
  }

  @Test
  void theNulsOfARotatedLogDoNotEndTheSweep() {
    String log = shell.file("log", "\0".repeat(300_000) + "a 10.0.0.1\nb\n\0\0c 10.0.0.2\n");
    assertThat(shell.line("grep --indicators 10.0.0.0/8 " + log))
        .isEqualTo(new Shell.Result(0, "a 10.0.0.1\nc 10.0.0.2\n", ""));
    assertThat(shell.line("grep -on --indicators 10.0.0.0/8 " + log).out())
        .isEqualTo("1:10.0.0.1\n3:10.0.0.2\n");
    assertThat(shell.line("grep -v --indicators 10.0.0.0/8 " + log).out()).isEqualTo("b\n");
    String binary = shell.file("binary", "ELF\0 10.0.0.1\n");
    assertThat(shell.line("grep --indicators 10.0.0.0/8 " + binary).err()).contains("binary file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--indicators", "-w"})
  void aHitFromADictionaryIsPrintedWhenItsLineIsComplete(String rules) throws Exception {
    String dictionary = folder.resolve("live.trawl").toString();
    shell.line("compile " + rules + " -e bad.test -e " + "long".repeat(20) + " -o " + dictionary);
    CountDownLatch printed = new CountDownLatch(1);
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int value) {
            printed.countDown();
          }
        };
    PipedOutputStream log = new PipedOutputStream();
    shell.feed(new PipedInputStream(log));
    CompletableFuture<Shell.Result> search =
        CompletableFuture.supplyAsync(
            () -> shell.runInto(out, List.of("find", "--dict", dictionary)));
    try (log) {
      log.write("GET bad.test\n".getBytes(UTF_8));
      log.flush();
      assertThat(printed.await(30, TimeUnit.SECONDS)).isTrue();
    }
    assertThat(search.get().status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# list\n192.0.2.0/24\n198.51.100.7\n",
        "192.0.2.7 ; SBL1\n",
        "*.a.test\nb.test\n",
        "||a.test^\nb[.]test\n",
        "address=/a.test/\n",
        "192.0.2.7\n192.0.2.8\n",
        "2001:db8::7\n",
        "# list\n#\nbad.zip\nBad.COM\n",
        "https://bad.zip/a?b\n",
        "a.test\tIntel::DOMAIN\tx\n"
      })
  void withoutTheOptionAFeedDrawsOneWarning(String feed) {
    assertThat(find("-w -f " + shell.file("feed", feed)).err())
        .contains("use --indicators")
        // That option also turns decoding off, so a compressed log would then have no match.
        .doesNotContain("--raw")
        .hasLineCount(1);
  }

  @Test
  void otherListsDrawNone() {
    String plain = shell.file("plain", "192.0.2.7\na.test\n");
    String dictionary = folder.resolve("plain.trawl").toString();
    assertThat(shell.line("compile -f " + plain + " -o " + dictionary).err()).hasLineCount(1);
    for (String options :
        List.of(
            "-x -f " + plain,
            "--raw -f " + plain,
            "-w -e a.test",
            "-e word --except " + plain,
            "--dict " + dictionary,
            "-f " + shell.file("files", "notes.txt\nmain.py\njava.util.List\n1.2.3\n"),
            "-f " + shell.file("times", "10:00:00\n00:1a:2b:3c:4d:5e\nstd::cout\n"))) {
      assertThat(find(options).err()).as(options).isEmpty();
    }
    assertThat(find("-f " + shell.file("words", "one\ntwo\n192.0.2.0/24\n")).err()).isEmpty();
  }

  @Test
  void misuseAndEmptyFeedsAreReported() {
    assertThat(find("--indicators -f " + shell.file("feed", "# none\n")).err())
        .contains("is empty");
    assertThat(find("--indicators -x -e a.test").err()).contains("cannot go with --indicators");
    String dictionary = folder.resolve("words.trawl").toString();
    shell.line("compile -w -e a.test -o " + dictionary);
    assertThat(find("--indicators --dict " + dictionary).err())
        .contains("not compiled with --indicators");
  }

  private Shell.Result find(String options) {
    return shell.line("find " + options + " " + shell.file("text", "nothing\n"));
  }

  private void assertEntries(String feed, int skipped, String entries) {
    Shell.Result result =
        shell.line(
            "count --missing --indicators -f "
                + shell.file("feed", feed)
                + " "
                + shell.file("text", "\n"));
    assertThat(result.out().lines()).containsExactly(entries.split(" "));
    if (skipped == 0) {
      assertThat(result.err()).isEmpty();
    } else {
      assertThat(result.err()).contains("skipped (" + skipped + ", such as").hasLineCount(1);
    }
  }
}
