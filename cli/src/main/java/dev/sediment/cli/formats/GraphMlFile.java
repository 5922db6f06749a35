package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** A GraphML document. Opening it checks its form, and whether its ids can be used. */
final class GraphMlFile implements GraphFile {
  private static final int PROLOG_CHARS = 1024;
  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*\\sencoding\\s*=\\s*[\"']([^\"']*)");

  private final TextFile file;
  private final Charset charset;

  /** XML allows no blanks before its declaration, but pasting often leaves some. */
  private final String leadingBlanks;

  private final boolean nodesHaveNames;
  private boolean edgeIdsAreUnique = true;
  private long elements;

  GraphMlFile(TextFile file) throws IOException {
    this.file = file;
    boolean utf8 = file.isValid(UTF_8);
    String prolog = file.head(ISO_8859_1, PROLOG_CHARS);
    leadingBlanks = prolog.substring(0, prolog.length() - prolog.stripLeading().length());
    // An editor that saves as UTF-8 or UTF-16 leaves the declaration as it was.
    charset = utf8 ? UTF_8 : declaredCharset(prolog, file);
    if (!utf8) {
      file.requireValid(charset);
    }
    try (Occurrences nodeIds = new Occurrences();
        Occurrences edgeIds = new Occurrences()) {
      nodesHaveNames =
          parse(element -> survey(element, element.isEdge() ? edgeIds : nodeIds))
              .hasNodeKey("name");
    }
  }

  @Override
  public long read(Sink sink) throws IOException {
    try (ParallelEdges parallel = new ParallelEdges(file)) {
      parse(element -> sink.accept(change(element, parallel), element.line()));
    }
    return elements;
  }

  @Override
  public List<String> notes() {
    return file.notes();
  }

  private void survey(GraphMlElement element, Occurrences ids) throws IOException {
    elements++;
    String id = element.id();
    if (id == null || ids.add(id) == 1) {
      return;
    } else if (!element.isEdge()) {
      throw file.error(element.line(), "an earlier node also has the id " + Messages.quote(id));
    }
    // NetworkX numbers the edges of each pair of nodes from 0.
    edgeIdsAreUnique = false;
    file.note(element.line(), "an earlier edge has the same id, so the edges' ids are not used");
  }

  private Change change(GraphMlElement element, ParallelEdges parallel) throws IOException {
    try {
      return parallel.keepApart(
          element.change(edgeIdsAreUnique, nodesHaveNames, file), element.line());
    } catch (IllegalArgumentException e) {
      throw file.error(element.line(), e);
    }
  }

  private GraphMlParser parse(GraphMlParser.Visitor visitor) throws IOException {
    try (Reader in = file.open(charset)) {
      IOUtils.skipFully(in, leadingBlanks.length());
      XmlCursor xml = null;
      long linesBefore = (leadingBlanks + "<").lines().count() - 1;
      try {
        xml = new XmlCursor(in, linesBefore);
        GraphMlParser parser = new GraphMlParser(xml, file, visitor);
        parser.parse();
        return parser;
      } catch (IllegalArgumentException e) {
        throw file.error(xml == null ? linesBefore + 1 : xml.line(), e);
      }
    }
  }

  private static Charset declaredCharset(String prolog, TextFile file) {
    Matcher declared = ENCODING.matcher(prolog);
    try {
      return declared.lookingAt() ? Charset.forName(declared.group(1)) : UTF_8;
    } catch (IllegalArgumentException unknown) {
      throw file.error(1, "the encoding " + Messages.quote(declared.group(1)) + " is not known");
    }
  }
}
