package dev.sediment.cli;

import dev.sediment.cli.stack.StackException;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.query.cypher.CypherException;
import dev.sediment.query.gremlin.GremlinException;
import dev.sediment.query.http.ServerStartException;
import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.error.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one line and an exit code. Only a bug gets a stack trace. */
final class Failures {
  private static final int FAILED = 1;
  private static final int USAGE = 2;
  private static final int BUG = 70;
  // As shells report a process that SIGINT or SIGPIPE ended.
  private static final int INTERRUPTED = 130;
  private static final int READER_LEFT = 141;

  private final Terminal terminal;

  Failures(Terminal terminal) {
    this.terminal = terminal;
  }

  int usage(ParameterException e) {
    terminal.note("sediment: " + e.getMessage());
    if (e.getCommandLine().getParent() == null && !(e instanceof UnmatchedArgumentException)) {
      e.getCommandLine().usage(terminal.errWriter());
    } else {
      UnmatchedArgumentException.printSuggestions(e, terminal.errWriter());
      terminal.note("Try \"" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help\".");
    }
    return USAGE;
  }

  int report(Throwable e) {
    if (e instanceof CancellationException
        || e instanceof InterruptException
        || e instanceof ClosedByInterruptException) {
      return INTERRUPTED;
    } else if (e instanceof UncheckedIOException && e.getCause() != null) {
      return report(e.getCause());
    } else if (e instanceof IOException && "Broken pipe".equals(e.getMessage())) {
      return READER_LEFT;
    } else if (e instanceof IOException io) {
      return fail(plain(io));
    } else if (e instanceof StoreException && e.getMessage() != null) {
      return fail(withPlainCauses(e.getMessage(), e));
    } else if (e instanceof OutOfMemoryError) {
      return fail("out of memory; allow more with, for example, SEDIMENT_OPTS=-Xmx8g");
    } else if (e instanceof KafkaException && e.getCause() != null) {
      return fail(e.getMessage() + ": " + rootCause(e).getMessage());
    } else if (isExpected(e)) {
      return fail(e.getMessage() != null ? e.getMessage() : e.toString());
    }
    terminal.note("sediment: this is a bug; please report it with the trace below");
    e.printStackTrace(terminal.errWriter());
    return BUG;
  }

  private int fail(String message) {
    terminal.note("sediment: " + message);
    return FAILED;
  }

  private static boolean isExpected(Throwable e) {
    return e instanceof CommandException
        || e instanceof StoreException
        || e instanceof BadEventException
        || e instanceof CypherException
        || e instanceof GremlinException
        || e instanceof ServerStartException
        || e instanceof StackException
        || e instanceof KafkaException
        // How the libraries refuse an option's value.
        || e instanceof IllegalArgumentException;
  }

  /** A store's message ends in its cause as Java prints it, with the name of its class. */
  private static String withPlainCauses(String message, Throwable e) {
    Throwable cause = e.getCause();
    if (cause == null) {
      return message;
    }
    return withPlainCauses(
        cause instanceof IOException io ? message.replace(io.toString(), plain(io)) : message,
        cause);
  }

  private static String plain(IOException e) {
    return e instanceof FileSystemException file && file.getReason() == null
        ? file.getFile() + ": " + reason(file)
        : Messages.of(e);
  }

  private static String reason(FileSystemException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file of this name is in the way";
    }
    return e instanceof NotDirectoryException ? "not a folder" : e.getClass().getSimpleName();
  }

  private static Throwable rootCause(Throwable e) {
    return e.getCause() == null ? e : rootCause(e.getCause());
  }
}
