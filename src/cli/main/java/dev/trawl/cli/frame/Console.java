package dev.trawl.cli.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.Opener;
import dev.trawl.formats.UndecodedListener;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Fields;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A command's view of its process: the standard streams and the environment. */
public final class Console {
  private static final String CLEAR_LINE = "\r\033[K";

  private final Input.Opening in;
  private final Output out;
  private final PrintStream err;
  private final Map<String, String> environment;
  private final String terminals;
  private boolean inWasOpened;
  private boolean showsStatus;

  /**
   * Uses the given streams.
   *
   * @param terminals holds a "1" if output goes to a terminal, and a "2" if errors do
   */
  public Console(
      Input.Opening in,
      OutputStream out,
      OutputStream err,
      Map<String, String> environment,
      String terminals) {
    this.in = in;
    this.out = new Output(out);
    this.err = new PrintStream(err, false, UTF_8);
    this.environment = environment;
    this.terminals = terminals;
  }

  /** The real streams. Java cannot tell which are terminals, so the launcher says. */
  public static Console ofProcess() {
    Input.Opening standardInput =
        new Input.Opening() {

          @Override
          public Content open() throws IOException {
            FileChannel channel = new FileInputStream(FileDescriptor.in).getChannel();
            Content content = Content.of(channel);
            if (content instanceof Content.Seekable && channel.isOpen()) {
              // It will be read by position, and the next program should find it consumed.
              channel.position(channel.size());
            }
            return content;
          }
        };
    return new Console(
        standardInput,
        new StandardOutput(),
        new FileOutputStream(FileDescriptor.err),
        System.getenv(),
        System.getProperty("trawl.terminals", ""));
  }

  /** Standard input, which is empty from the second time on. */
  public synchronized Content openIn() throws IOException {
    if (inWasOpened) {
      return Content.of(ByteBuffer.allocate(0));
    }
    inWasOpened = true;
    return in.open();
  }

  /** Decodes a file that must be decodable, or standard input for "-". */
  public Content decode(Word file, Opener opener) throws IOException {
    return file.isDash()
        ? decode("(standard input)", openIn(), opener)
        : decode(file.text(), Content.of(file.path()), opener);
  }

  /** The same for a file that is open. */
  public Content decode(String name, Content stored, Opener opener) throws IOException {
    return opener.decode(name, stored, UndecodedListener.refusing(name, this::warn));
  }

  public Output out() {
    return out;
  }

  /** An environment variable, or null if it is unset or empty. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  public boolean outIsTerminal() {
    return terminals.contains("1");
  }

  public boolean errIsTerminal() {
    return terminals.contains("2");
  }

  public void error(String message) {
    errorLine("trawl: " + Fields.printable(message));
  }

  public void warn(String message) {
    error("warning: " + message);
  }

  /** Writes a line to standard error as it is. */
  public synchronized void errorLine(String line) {
    clearStatus();
    err.print(line + "\n");
    err.flush();
  }

  /** Shows a status line, which replaces the previous one if errors go to a terminal. */
  public synchronized void status(String line) {
    showsStatus = errIsTerminal();
    err.print(showsStatus ? CLEAR_LINE + line : line + "\n");
    err.flush();
  }

  public synchronized void clearStatus() {
    if (showsStatus) {
      showsStatus = false;
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}
