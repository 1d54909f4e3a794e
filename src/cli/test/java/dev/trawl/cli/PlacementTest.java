package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a search is planned for, and what a forced device is given of that plan. */
class PlacementTest {

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void openShell() {
    shell = new Shell(folder);
  }

  @Test
  void aFolderIsPlannedForAllOfItsFiles() throws IOException {
    for (int i = 0; i < 50; i++) {
      try (RandomAccessFile file =
          new RandomAccessFile(shell.file("big/" + i % 5 + "/" + i, ""), "rw")) {
        file.setLength(500 << 20);
      }
    }
    String big = folder.resolve("big").toString();
    assertThat(shell.run("explain", "-r", "needle", big).out()).contains("planned for 24.4 GiB");
    assertThat(shell.run("explain", "-r", "--include=1?", "needle", big).out())
        .contains("planned for 4.9 GiB");
  }

  @Test
  void aFolderOfManyFilesIsNotMeasuredFirst() {
    for (int i = 0; i < 300; i++) {
      shell.file("many/" + i, "needle\n");
    }
    String many = folder.resolve("many").toString();
    assertThat(shell.run("explain", "-r", "needle", many).out()).contains("planned for 256.0 MiB");
    assertThat(shell.run("count", "--total", "-r", "needle", many).out()).isEqualTo("300\n");
  }

  @Test
  void wholeLinesAndWordsAreLookedUpOnTheDevice() {
    String text = shell.file("text", "alpha beta and some more words\nbeta\n");
    for (String boundary : List.of("-x", "-w")) {
      List<String> search = List.of(boundary, "--engine=lookup", "beta", text);
      assertThat(onOpenCl(search, "grep", "--stats").err())
          .contains("\"onDevice\":[\"lookup\"],\"onCpu\":[]");
      assertThat(onOpenCl(search, "explain").out())
          .contains("device     opencl runs the lookup; the CPU runs no engine\n");
    }
  }

  @Test
  void aDeviceSelectsTheLinesAndRecordsThatTheCpuDoes() {
    String table =
        shell.file(
            "table.csv",
            "name,note\n"
                + "beta,x\r\nalpha,beta\n\"be\nta\",\nBETA \u00e9,\"beta\"\n,\n".repeat(40));
    String other = shell.file("other.csv", "name,note\nbeta,last");
    for (String options :
        List.of(
            "-xn --field=1",
            "-xvc --field=name",
            "-wic --field=1 --field=2",
            "-wvn",
            "-wl",
            "-wi -A1 -m3")) {
      List<String> search = new ArrayList<>(List.of(options.split(" ")));
      search.addAll(List.of("--engine=lookup", "-e", "beta", "-e", "ta", table, other));
      Shell.Result onDevice = onOpenCl(search, "grep", "--stats");
      search.add(0, "grep");
      assertThat(onDevice.out()).as(options).isNotEmpty().isEqualTo(shell.run(search).out());
      assertThat(onDevice.err()).contains("\"onDevice\":[\"lookup\"]");
    }
  }

  @Test
  void theFilterAndTheAutomatonGoToTheDevice() {
    String text = shell.file("text", "a long enough pattern\n");
    List<String> search = List.of("--engine=ffbf", "-e", "long enough pattern", "-e", "a", text);
    assertThat(onOpenCl(search, "grep", "--stats").err())
        .contains("\"onDevice\":[\"filter\",\"automaton\"],\"onCpu\":[\"cleanup\"]");
    assertThat(onOpenCl(search, "explain").out())
        .contains("opencl runs the filter and the automaton; the CPU runs the cleanup\n");
  }

  @Test
  void theIndexesOfSequencesRunOnTheDevice() {
    String genome =
        new Random(1)
            .ints(300_000, 0, 4)
            .mapToObj(base -> "ACGT".substring(base, base + 1))
            .collect(Collectors.joining());
    String reference = shell.file("reference.fa", ">chr\n" + genome + "\n");
    String reads = shell.file("reads.fa", ">read\n" + genome.substring(500, 600) + "\n");
    Shell.Result kmers =
        onOpenCl(List.of("-c", "-k", "31", "-f", reference, reads), "seq", "grep", "--stats");
    assertThat(kmers.out()).isEqualTo("1\n");
    assertThat(kmers.err()).contains("\"onDevice\":[\"kmer-index\"],\"onCpu\":[]");

    StringBuilder guides = new StringBuilder();
    for (int at = 0; at < 20_000; at += 20) {
      guides.append(genome, at, at + 20).append('\n');
    }
    List<String> sites =
        List.of("-m", "3", "-f", shell.file("guides", guides.toString()), reference);
    assertThat(onOpenCl(sites, "seq", "locate", "--stats").err())
        .contains("\"onDevice\":[\"mismatch-index\"],\"onCpu\":[]");
  }

  private Shell.Result onOpenCl(List<String> search, String... command) {
    List<String> words = new ArrayList<>(List.of(command));
    words.add("--backend=opencl");
    words.addAll(search);
    return shell.run(words);
  }
}
