package dev.trawl.cli;

import dev.trawl.formats.CompressedOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Runs the usual commands on made-up data, so that the launcher can archive their classes. */
public final class ClassListTraining {
  private static final List<String> COMMANDS =
      List.of(
          "grep -e x SMALL",
          "grep -n -i -w -f LIST TEXT",
          "grep -c -f LIST TEXT",
          "grep -c -f LIST LIST",
          "grep -c -v -x -f LIST TEXT",
          "grep -r -l -x -f LIST FOLDER",
          "grep -v -e word17 -e word290 PACKED",
          "grep -c --engine ffbf -f LIST BLOCKS",
          "compile -f LIST -o STORED",
          "grep --dict STORED TEXT",
          "find -e x",
          "grep --indicators -f FEED FEED",
          "grep -c -x --field 1 -f LIST TEXT",
          "grep --field word -f LIST TABLE",
          "count --field word -f LIST JSON",
          "count --field word -f LIST PARQUET",
          "seq grep -c -k 20 -f READS READS",
          "seq compile -k 20 -f READS -o INDEX",
          "seq grep -c --dict INDEX READS",
          "seq grep -c --min-fraction 0.5 --dict INDEX READS",
          "seq count --best -k 20 -f READS READS",
          "seq grep -c -e ACGTACGTACGT READS",
          "seq count --engine lookup -m 1 -e GATTACACGTGA READS",
          "seq count --engine lookup --edits 1 -e GATTACACGTGA READS",
          "seq locate --bed -m 1 -e GATTACACGTGA READS",
          "seq locate -d -e acgtn READS",
          "count -f LIST --total TEXT",
          "count -f SMALL TEXT");

  /** Two rows of a string named word and a number, as DuckDB writes them. In Base64. */
  private static final String PARQUET =
      """
      UEFSMRUAFTAVNCwVBBUAFQYVBgAAGFwCAAAABAEFAAAAd29yZDAFAAAAd29yZDAVABUcFSAsFQQVABUGFQYAAA40
      AgAAAAQBAQAAAAEAAAAVAhk8NQAYDWR1Y2tkYl9zY2hlbWEVBAAVDCUCGAR3b3JkJQAAFQIlAhgCaWQlIgAWBBkc
      GSwmABwVDBkVABkYBHdvcmQVAhYEFlIWViYIPBgFd29yZDAYBXdvcmQwFgAoBXdvcmQwGAV3b3JkMBERAAAAJgAc
      FQIZFQAZGAJpZBUCFgQWPhZCJl48GAQBAAAAGAQBAAAAFgAoBAEAAAAYBAEAAAAREQAAABaQARYEJggWmAEAKChE
      dWNrREIgdmVyc2lvbiB2MS41LjYgKGJ1aWxkIDA2OWNjOWY5YjUpGSwcAAAcAAAA6AAAAFBBUjE=
      """;

  private ClassListTraining() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    // Only Main.main uses these, and it would end the process.
    Class.forName(Main.class.getName() + "$Abort");
    Class.forName(Launcher.class.getName() + "$Watcher");
    Class.forName(Preloader.class.getName());
    Path folder = Path.of(arguments[0]);
    Files.writeString(folder.resolve("SMALL"), "x\n");
    Files.writeString(folder.resolve("LIST"), lines(2_000, 1_000_003));
    Files.writeString(folder.resolve("FEED"), "# a feed\n10.0.0.1/8\na.test\n".repeat(20));
    Files.writeString(folder.resolve("READS"), ">r\n" + "GATTACACGT".repeat(500));

    Files.writeString(folder.resolve("TABLE"), "id,word\n" + "1,\"word0\"\n".repeat(100));
    Files.writeString(folder.resolve("JSON"), "{\"word\": \"word0\\n\"}\n".repeat(100));
    Files.write(folder.resolve("PARQUET"), Base64.getMimeDecoder().decode(PARQUET));
    Path text = Files.writeString(folder.resolve("TEXT"), lines(40_000, 999_983));
    try (OutputStream packed =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("PACKED")))) {
      Files.copy(text, packed);
    }
    try (OutputStream blocks =
        CompressedOutput.byEnding(".bgz", Files.newOutputStream(folder.resolve("BLOCKS")), 2)) {
      Files.copy(text, blocks);
      Files.copy(folder.resolve("LIST"), blocks);
    }
    // The jar with which lz4 is written and read is not on this class path.
    for (String name :
        List.of(
            "formats.Lz4Decoder",
            "formats.JavaLz4Codec",
            "loader.Lz4Library",
            "loader.LibraryCache")) {
      Class.forName("dev.trawl." + name);
    }
    Launcher.isAncestor(1);
    for (String command : COMMANDS) {
      List<String> words = new ArrayList<>();
      for (String word : command.split(" ", -1)) {
        boolean file =
            Character.isUpperCase(word.charAt(0)) && !command.contains("-e " + word + " ");
        words.add(file ? folder.resolve(word.replace("FOLDER", ".")).toString() : word);
      }
      Main.run(words.toArray(new String[0]));
    }
    loadAllUnder("dev.trawl.Dictionary");
    loadAllUnder("dev.trawl.formats.fields.FieldSource");
    loadAllUnder("dev.trawl.formats.records.RecordReader");
    loadAllUnder("dev.trawl.seq.Query");
    loadAllUnder("dev.trawl.simd.NativeKernels");
  }

  /**
   * Loads the classes of this one's package, and of those below it in its jar. Small data does not
   * reach them all, and a run that needs one would have to open the jar.
   */
  private static void loadAllUnder(String className) throws IOException, ClassNotFoundException {
    Class<?> known = Class.forName(className);
    String folder = known.getPackageName().replace('.', '/');
    URL jar = known.getProtectionDomain().getCodeSource().getLocation();
    try (ZipInputStream entries = new ZipInputStream(jar.openStream())) {
      for (ZipEntry entry; (entry = entries.getNextEntry()) != null; ) {
        String name = entry.getName();
        if (name.startsWith(folder) && name.endsWith(".class") && !name.endsWith("-info.class")) {
          String binaryName = name.substring(0, name.lastIndexOf('.')).replace('/', '.');
          Class.forName(binaryName, false, ClassListTraining.class.getClassLoader());
        }
      }
    }
  }

  private static String lines(int count, long step) {
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < count; i++) {
      lines.append("word").append(Long.toHexString(i * step * 0x9e3779b97f4a7c15L)).append('\n');
    }
    return lines.toString();
  }
}
