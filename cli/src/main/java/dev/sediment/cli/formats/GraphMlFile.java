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

/** A GraphML document. Opening it checks its form, and whether its ids can be used. */
final class GraphMlFile implements GraphFile {
  private static final int DECLARATION_CHARS = 1024;
  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*\\sencoding\\s*=\\s*[\"']([^\"']*)");

  private final TextFile file;
  private final Charset charset;
  private final boolean nodesHaveNames;
  private boolean edgeIdsAreUnique = true;
  private long elements;

  GraphMlFile(TextFile file) throws IOException {
    this.file = file;
    charset = charset(file);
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
      XmlCursor xml = null;
      try {
        xml = new XmlCursor(in);
        GraphMlParser parser = new GraphMlParser(xml, file, visitor);
        parser.parse();
        return parser;
      } catch (IllegalArgumentException e) {
        throw file.error(xml == null ? 1 : xml.line(), e);
      }
    }
  }

  /** An editor that saves as UTF-8 or UTF-16 leaves the declaration as it was. */
  private static Charset charset(TextFile file) throws IOException {
    if (file.isValid(UTF_8)) {
      return UTF_8;
    }
    Charset declared = declaredCharset(file);
    file.requireValid(declared);
    return declared;
  }

  private static Charset declaredCharset(TextFile file) throws IOException {
    Matcher declared = ENCODING.matcher(file.head(ISO_8859_1, DECLARATION_CHARS));
    try {
      return declared.lookingAt() ? Charset.forName(declared.group(1)) : UTF_8;
    } catch (IllegalArgumentException unknown) {
      throw file.error(1, "the encoding " + Messages.quote(declared.group(1)) + " is not known");
    }
  }
}
