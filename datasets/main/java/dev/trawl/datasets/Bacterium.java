package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;

/** The genomes among Ragout's examples that workloads are made from. */
enum Bacterium {
  E_COLI("E.Coli/references/MG1655-K12.fasta.gz", 4_640_000),
  V_CHOLERAE("V.Cholerae/references/O395.fasta.gz", 4_130_000),
  S_AUREUS("S.Aureus/references/COL.fasta.gz", 2_810_000),
  H_PYLORI("H.Pylori/references/G27.fasta.gz", 1_650_000);

  private static final Path GENOMES = Path.of("/usr/share/doc/ragout/examples");

  private final String file;
  private final int roughLength;

  Bacterium(String file, int roughLength) {
    this.file = file;
    this.roughLength = roughLength;
  }

  byte[] read() throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(GENOMES.resolve(file)))) {
      return new String(in.readAllBytes(), US_ASCII)
          .toUpperCase(Locale.ROOT)
          .replaceAll(">.*|[^ACGT]", "")
          .getBytes(US_ASCII);
    }
  }

  /** As many random bases as it has. */
  byte[] madeUp(SplittableRandom random) {
    byte[] bases = new byte[roughLength];
    RepetitiveBases.fillUniformly(random, bases, 0, bases.length);
    return bases;
  }
}
