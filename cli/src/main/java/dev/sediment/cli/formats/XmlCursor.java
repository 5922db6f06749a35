package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Utf8;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Walks XML with the JDK's streaming parser, which is set up to read nothing but the given text: no
 * DTD and no entity other than XML's own. Every fault is an {@link IllegalArgumentException}.
 */
final class XmlCursor {
  private static final int MAX_DEPTH = 200;
  private static final Pattern POSITION = Pattern.compile("(?s)^ParseError at .*?Message: ");
  private static final int PROLOG_CHARS = 1 << 16;
  private static final Pattern LATE_DECLARATION = Pattern.compile("^(\\s++)(<\\?xml\\s[^>]*+>)");
  private static final Pattern EXTERNAL_DTD =
      Pattern.compile(
          "^((?s:\\s|<\\?.*?\\?>|<!--.*?-->)*+<!DOCTYPE\\s++[^\\s\\[>]++)"
              + "(\\s++(?:SYSTEM|PUBLIC)(?:\\s++(?:\"[^\"]*+\"|'[^']*+')){1,2})");

  private final RationedReader text;
  private final XMLStreamReader xml;
  private long line = 1;

  XmlCursor(Reader in) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    // These limits count every &amp; too, so a large file would reach them.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    text = new RationedReader(withPlainProlog(in));
    try {
      xml = factory.createXMLStreamReader(text);
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Goes to the next child, or else to the end of the current element, and returns which. */
  boolean nextChild() {
    return nextChild(null);
  }

  /** As {@link #nextChild()}, and collects the text on the way. */
  boolean nextChild(@Nullable StringBuilder passed) {
    try {
      while (xml.hasNext()) {
        text.renew();
        int event = xml.next();
        if (event == XMLStreamConstants.END_DOCUMENT) {
          break;
        }
        line = xml.getLocation().getLineNumber();
        if (xml.isStartElement() || xml.isEndElement()) {
          return xml.isStartElement();
        } else if (passed != null && xml.isCharacters()) {
          passed.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
          Utf8.checkRecordSize(passed.length());
        }
      }
      return false;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Goes to the end of the current element. */
  void skip() {
    while (nextChild()) {
      skip();
    }
  }

  /** Returns the name of the current element, without its prefix. */
  String name() {
    return xml.getLocalName();
  }

  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  String attribute(String name, String byDefault) {
    String value = attribute(name);
    return value == null ? byDefault : value;
  }

  String requiredAttribute(String name) {
    String value = attribute(name);
    if (value == null) {
      throw new IllegalArgumentException("<" + name() + "> has no \"" + name + "\"");
    }
    return value;
  }

  /** Returns the line of the latest tag, or of the fault. */
  long line() {
    return line;
  }

  /**
   * Moves blanks, which pasting leaves, behind the declaration. Takes out the address of a DTD too:
   * given one, the parser would silently drop an entity that it does not know from an attribute.
   * Lines keep their numbers.
   */
  private static Reader withPlainProlog(Reader in) throws IOException {
    char[] head = new char[PROLOG_CHARS];
    String prolog = new String(head, 0, IOUtils.read(in, head));
    prolog = LATE_DECLARATION.matcher(prolog).replaceFirst("$2$1");
    prolog =
        EXTERNAL_DTD.matcher(prolog).replaceFirst(dtd -> "$1" + dtd.group(2).replaceAll("\\S", ""));
    PushbackReader whole = new PushbackReader(in, PROLOG_CHARS);
    whole.unread(prolog.toCharArray());
    return whole;
  }

  private IllegalArgumentException malformed(XMLStreamException e) {
    if (e.getLocation() != null && e.getLocation().getLineNumber() > 0) {
      line = e.getLocation().getLineNumber();
    }
    return new IllegalArgumentException(
        "not valid XML: " + POSITION.matcher(Messages.of(e)).replaceFirst(""), e);
  }
}
