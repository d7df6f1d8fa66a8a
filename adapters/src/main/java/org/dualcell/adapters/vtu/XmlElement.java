package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.dualcell.InputException;
import org.dualcell.adapters.draft.MeshDraft;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An element of an XML document that knows its place, for messages.
 *
 * @param place the file and the line
 * @param content the text directly inside it
 */
record XmlElement(
    String tag,
    String place,
    Map<String, String> attributes,
    StringBuilder content,
    List<XmlElement> elements)
    implements MeshDraft.Place {
  /** The root of a document. A DOCTYPE is refused, so no entity is expanded or fetched. */
  static XmlElement parse(String document, String file) throws IOException {
    TreeBuilder builder = new TreeBuilder(file);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new InputSource(new StringReader(document)), builder);
    } catch (SAXException fault) {
      String line =
          fault instanceof SAXParseException known ? ", line " + known.getLineNumber() : "";
      throw new InputException(
          file
              + line
              + ": the XML is cut short, damaged or has a DOCTYPE; export the file again ("
              + fault.getMessage()
              + ")",
          fault);
    } catch (ParserConfigurationException fault) {
      throw new IllegalStateException("the JDK's XML parser is unusable", fault);
    }
    return builder.open.element();
  }

  @Override
  public InputException fault(String message) {
    return new InputException(place + ": " + message);
  }

  String attribute(String name, String otherwise) {
    return attributes.getOrDefault(name, otherwise);
  }

  /** An attribute that is a count or an offset. */
  int count(String name, String otherwise) {
    String text = attribute(name, otherwise).strip();
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
      throw fault(
          name
              + " must be a whole number from 0 to "
              + Integer.MAX_VALUE
              + "; export the file again");
    }
    return Integer.parseInt(text);
  }

  List<XmlElement> children(String name) {
    return elements.stream().filter(element -> element.tag.equals(name)).toList();
  }

  /** The data arrays in the children of a name. */
  List<XmlElement> arrays(String section) {
    return children(section).stream()
        .flatMap(child -> child.children("DataArray").stream())
        .toList();
  }

  private static final class TreeBuilder extends DefaultHandler {
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private final String file;
    private @Nullable Locator locator;

    TreeBuilder(String file) {
      this.file = file;
    }

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startElement(String uri, String localName, String tag, Attributes given) {
      Map<String, String> attributes = new HashMap<>();
      for (int k = 0; k < given.getLength(); k++) {
        attributes.put(given.getQName(k), given.getValue(k));
      }
      String place = locator == null ? file : file + ", line " + locator.getLineNumber();
      XmlElement element =
          new XmlElement(tag, place, attributes, new StringBuilder(), new ArrayList<>());
      if (!open.isEmpty()) {
        open.element().elements.add(element);
      }
      open.push(element);
    }

    @Override
    public void endElement(String uri, String localName, String tag) {
      if (open.size() > 1) {
        open.pop();
      }
    }

    @Override
    public void characters(char[] text, int start, int length) {
      open.element().content.append(text, start, length);
    }
  }
}
