package dev.trawl.gpucheck;

import dev.trawl.gpucheck.Step.State;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What a step works with.
 *
 * @param aim when the step should be done
 * @param hung when a child that is still running has failed
 * @param end when the whole check is over
 */
record Turn(
    WorkFolder workspace, CheckReport.Entry entry, Deadline aim, Deadline hung, Deadline end) {
  /** Runs a child to its end, or ends the step if that takes too long. */
  Child run(List<String> command) throws IOException {
    boolean endsFirst = end.secondsLeft() < hung.secondsLeft();
    Child child = workspace.run(command, endsFirst ? end : hung);
    if (child.killed()) {
      throw endsFirst
          ? new Step.Ended(State.UNFINISHED, "the time ran out")
          : child.failure("it did not end, and was killed after " + (int) child.seconds() + " s");
    }
    return child;
  }

  /** The command that starts {@code trawl} with these words, which may be added to. */
  List<String> trawl(String words) {
    List<String> command = new ArrayList<>(List.of(workspace.trawl().toString()));
    command.addAll(List.of(words.split(" ")));
    return command;
  }

  /** Has a {@link Worker} do a job, and returns its rows. */
  List<Row> work(Worker.Job job, Object... arguments) throws IOException {
    run(worker(job, arguments)).requireSuccess();
    return workerRows();
  }

  /** The command that starts a {@link Worker}. */
  List<String> worker(Worker.Job job, Object... arguments) {
    return Worker.command(workspace.folder(), rowsFile(), job, arguments);
  }

  List<Row> workerRows() throws IOException {
    return Row.read(rowsFile());
  }

  Path rowsFile() {
    return workspace.folder().resolve("rows.json");
  }
}
