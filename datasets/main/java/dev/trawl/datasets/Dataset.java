package dev.trawl.datasets;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.SplittableRandom;

/** A list of patterns and a text to search for them. */
public enum Dataset {
  RANDOM,
  PHRASES,
  IOCS,
  READS,
  WORDS,
  SIGNATURES,
  FEW,
  HOSTILE,
  URLS,
  IDS,
  /** The files of {@link #IDS}, to be searched in their first column alone. */
  COLUMN,
  CHINESE,
  /** Its text is a folder. */
  SHARDS,
  BAIT,
  HOST,
  SCREEN,
  OFFTARGET,
  /** Its list is that of {@link #HOST}. */
  LONG,
  SPECIES,
  BARCODES;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Path patternsIn(Path folder) {
    return folder.resolve(stem() + ".pat");
  }

  public Path textIn(Path folder) {
    return folder.resolve(stem() + ".in");
  }

  /** The file that holds the number of matching lines, where the generator knows it. */
  public Path answerIn(Path folder) {
    return folder.resolve(label() + ".answer");
  }

  /** Writes the files, unless the folder has them already. A scale of 1 is the full size. */
  public void provide(Path folder, long seed, double scale) throws IOException {
    provide(folder, seed, scale, false);
  }

  /**
   * The same from made-up English and random genomes, for a machine that lacks Debian's packages.
   * {@link #CHINESE} has no such form.
   */
  public void provideMadeUp(Path folder, long seed, double scale) throws IOException {
    provide(folder, seed, scale, true);
  }

  private void provide(Path folder, long seed, double scale, boolean madeUp) throws IOException {
    if (Files.exists(patternsIn(folder)) && Files.exists(textIn(folder))) {
      return;
    }
    Files.createDirectories(folder);
    // The text file is renamed last, so an interrupted run leaves nothing that looks finished.
    Path unfinished = folder.resolve(label() + ".part");
    try (OutputStream patterns = Files.newOutputStream(patternsIn(folder));
        OutputStream text =
            this == SHARDS ? OutputStream.nullOutputStream() : Files.newOutputStream(unfinished);
        DatasetWriter writer =
            new DatasetWriter(new SplittableRandom(seed), scale, madeUp, patterns, text)) {
      switch (this) {
        case RANDOM ->
            Files.writeString(answerIn(folder), SyntheticWorkloads.plantedLines(writer) + "\n");
        case PHRASES -> EnglishWorkloads.phrases(writer);
        case IOCS -> ProxyLogWorkload.write(writer);
        case READS -> SequenceWorkloads.contaminant(writer);
        case WORDS -> EnglishWorkloads.commonWords(writer);
        case SIGNATURES -> SyntheticWorkloads.signatures(writer);
        case FEW -> EnglishWorkloads.rareWords(writer);
        case HOSTILE -> SyntheticWorkloads.nearMisses(writer);
        case URLS -> KeyWorkloads.urls(writer);
        case IDS, COLUMN -> KeyWorkloads.ids(writer);
        case CHINESE -> ChineseWorkload.write(writer);
        case SHARDS -> ShardsWorkload.write(writer, unfinished);
        case BAIT -> SequenceWorkloads.bait(writer);
        case HOST -> SequenceWorkloads.host(writer);
        case SCREEN -> SequenceWorkloads.screen(writer);
        case OFFTARGET -> SequenceWorkloads.offTarget(writer);
        case LONG -> SequenceWorkloads.longReads(writer);
        case SPECIES -> SequenceWorkloads.species(writer);
        case BARCODES -> SequenceWorkloads.barcodes(writer);
      }
    }
    Files.move(unfinished, textIn(folder), StandardCopyOption.REPLACE_EXISTING);
  }

  private String stem() {
    return (this == COLUMN ? IDS : this).label();
  }
}
