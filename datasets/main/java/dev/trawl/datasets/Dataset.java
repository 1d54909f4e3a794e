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
  BARCODES,
  /** Its text is that of {@link #SHARDS}. */
  QUESTIONS,
  /** Its text is that of {@link #IOCS}. */
  FEED;

  /** How many files of {@link #SHARDS} are joined to make the input of a codec's workload. */
  public static final int JOINED_SHARDS = 8;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Path patternsIn(Path folder) {
    return folder.resolve(label() + ".pat");
  }

  public Path textIn(Path folder) {
    return folder.resolve(textOwner().label() + ".in");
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
    boolean ownsText = textOwner() == this;
    if (!ownsText) {
      textOwner().provide(folder, seed, scale, madeUp);
    }
    Files.createDirectories(folder);
    // The files are renamed last, so an interrupted run leaves nothing that looks finished.
    Path newList = folder.resolve(label() + ".pat.part");
    Path newText = folder.resolve(label() + ".in.part");
    try (OutputStream patterns = Files.newOutputStream(newList);
        OutputStream text =
            ownsText && this != SHARDS
                ? Files.newOutputStream(newText)
                : OutputStream.nullOutputStream();
        DatasetWriter writer =
            new DatasetWriter(new SplittableRandom(seed), scale, madeUp, patterns, text, folder)) {
      switch (this) {
        case RANDOM -> writer.answer("random", SyntheticWorkloads.plantedLines(writer));
        case PHRASES -> EnglishWorkloads.phrases(writer);
        case IOCS -> ProxyLogWorkload.write(writer);
        case READS -> SequenceWorkloads.contaminant(writer);
        case WORDS -> EnglishWorkloads.commonWords(writer);
        case SIGNATURES -> SyntheticWorkloads.signatures(writer);
        case FEW -> EnglishWorkloads.rareWords(writer);
        case HOSTILE -> SyntheticWorkloads.nearMisses(writer);
        case URLS -> KeyWorkloads.urls(writer);
        case IDS -> KeyWorkloads.ids(writer);
        case CHINESE -> ChineseWorkload.write(writer);
        case SHARDS -> ShardsWorkload.write(writer, newText);
        case BAIT -> SequenceWorkloads.bait(writer);
        case HOST -> SequenceWorkloads.host(writer);
        case SCREEN -> SequenceWorkloads.screen(writer);
        case OFFTARGET -> SequenceWorkloads.offTarget(writer);
        case LONG -> SequenceWorkloads.longReads(writer);
        case SPECIES -> SequenceWorkloads.species(writer);
        case BARCODES -> SequenceWorkloads.barcodes(writer);
        case QUESTIONS -> QuestionsWorkload.write(writer);
        case FEED -> FeedWorkload.write(writer, IOCS.patternsIn(folder), textIn(folder));
      }
    }
    if (ownsText) {
      Files.move(newText, textIn(folder), StandardCopyOption.REPLACE_EXISTING);
    }
    Files.move(newList, patternsIn(folder), StandardCopyOption.REPLACE_EXISTING);
  }

  private Dataset textOwner() {
    return switch (this) {
      case QUESTIONS -> SHARDS;
      case FEED -> IOCS;
      default -> this;
    };
  }
}
