package org.dualcell.hdf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.dualcell.InputException;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.hdf.HdfSource.Numbers;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.TextEncoding;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The elements and arrays of an XDMF file. It fetches no entity, and no file outside its folder.
 */
final class XdmfDocument {
  /** A file needs a few references for its last step; far more means that they form a cycle. */
  private static final int MOST_REFERENCES = 200;

  private final MeshReadRequest request;
  private final Map<String, Numbers> arrays = new HashMap<>();
  private int references;

  XdmfDocument(MeshReadRequest request) {
    this.request = request;
  }

  Element root() throws IOException {
    return parse(request.input(), request.name());
  }

  /** The root of a file that an element names. */
  Element root(String path, Element naming) throws IOException {
    Path file = request.reference(path, message -> fault(naming, message));
    try (InputStream input = Files.newInputStream(file)) {
      return parse(input, file.toString());
    }
  }

  static Element parse(InputStream input, String name) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
      factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
      factory.setAttribute("jdk.xml.maxElementDepth", "50");
      factory.setAttribute("jdk.xml.totalEntitySizeLimit", "1000000");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      String text = TextEncoding.decode(input.readAllBytes()).stripLeading();
      Element root = builder.parse(new InputSource(new StringReader(text))).getDocumentElement();
      root.getOwnerDocument().setDocumentURI(name);
      return root;
    } catch (SAXException fault) {
      throw new InputException(
          name
              + (fault instanceof SAXParseException known ? ", line " + known.getLineNumber() : "")
              + ": the XML is cut short or damaged; export the file again ("
              + fault.getMessage()
              + ")",
          fault);
    } catch (ParserConfigurationException fault) {
      throw new IllegalStateException("the JDK's XML parser is unusable", fault);
    }
  }

  static InputException fault(Element element, String message) {
    return new InputException(place(element) + ": " + message);
  }

  /** The file, and the element by its path. */
  static String place(Element element) {
    Deque<String> path = new ArrayDeque<>();
    for (Node node = element; node instanceof Element own; node = node.getParentNode()) {
      path.push(
          own.getTagName()
              + (own.hasAttribute("Name") ? " '" + own.getAttribute("Name") + "'" : ""));
    }
    return element.getOwnerDocument().getDocumentURI() + ", " + String.join("/", path);
  }

  /** The first of some attributes that an element has; else empty. */
  static String attribute(Element element, String... names) {
    return Arrays.stream(names)
        .map(element::getAttribute)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("")
        .strip();
  }

  /** The children with a tag, after includes. */
  List<Element> children(Element parent, String tag) throws IOException {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        found.addAll(child.getTagName().endsWith(":include") ? included(child) : List.of(child));
      }
    }
    found.removeIf(child -> !child.getTagName().equals(tag));
    found.replaceAll(this::referent);
    return found;
  }

  /** The element that one stands for. */
  private Element referent(Element element) {
    String reference = element.getAttribute("Reference");
    return reference.isEmpty()
        ? element
        : referent(
            select(
                    reference.equals("XML") ? element.getTextContent().strip() : reference,
                    element.getOwnerDocument().getDocumentElement(),
                    element)
                .get(0));
  }

  private List<Element> included(Element include) throws IOException {
    Element root =
        include.getAttribute("href").isEmpty()
            ? include.getOwnerDocument().getDocumentElement()
            : root(include.getAttribute("href"), include);
    String pointer = include.getAttribute("xpointer").strip();
    return select(
        pointer.isEmpty() ? "." : pointer.replaceFirst("(?s)^xpointer\\((.*)\\)$", "$1"),
        root,
        include);
  }

  private List<Element> select(String path, Element root, Element naming) {
    if (++references > MOST_REFERENCES) {
      throw fault(
          naming,
          "there are more than "
              + MOST_REFERENCES
              + " references, or they form a cycle; export one step alone");
    }
    try {
      NodeList nodes =
          (NodeList)
              XPathFactory.newDefaultInstance()
                  .newXPath()
                  .evaluate(path, root, XPathConstants.NODESET);
      List<Element> found =
          IntStream.range(0, nodes.getLength())
              .mapToObj(nodes::item)
              .filter(Element.class::isInstance)
              .map(Element.class::cast)
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    } catch (XPathExpressionException | RuntimeException invalid) {
      // It is refused below.
    }
    throw fault(naming, "the reference '" + path + "' leads nowhere; export the file again");
  }

  /** The arrays that an element holds; at least one. */
  List<Numbers> arrays(Element parent) throws IOException {
    List<Numbers> found = new ArrayList<>();
    for (Element item : children(parent, "DataItem")) {
      found.add(array(item));
    }
    if (found.isEmpty()) {
      throw fault(parent, "it has no DataItem; export the mesh as an unstructured grid");
    }
    return found;
  }

  private Numbers array(Element item) throws IOException {
    String text = item.getTextContent().strip();

    String format = attribute(item, "Format").toUpperCase(Locale.ROOT);
    if (!format.matches("|XML|HDF") || !attribute(item, "ItemType").matches("|Uniform")) {
      throw fault(
          item,
          "only plain arrays in HDF5 or in the text are supported; export the file with HDF5");
    }
    String[] extents = attribute(item, "Dimensions").split("\\s+", -1);
    if (!Arrays.stream(extents).allMatch(extent -> extent.matches("\\d{1,9}"))) {
      throw fault(item, "its Dimensions must be whole numbers; export the file again");
    }
    int[] shape = Arrays.stream(extents).mapToInt(Integer::parseInt).toArray();
    Numbers numbers = format.equals("HDF") ? stored(text, item) : listed(text, item);
    if (Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b)
        != numbers.values().length) {
      throw fault(
          item,
          "it has "
              + numbers.values().length
              + " values, which its Dimensions contradict; export the file again");
    }
    return new Numbers(numbers.values(), shape, numbers.whole());
  }

  private Numbers stored(String text, Element item) throws IOException {
    Numbers known = arrays.get(text);
    if (known == null) {
      int colon = text.lastIndexOf(':');
      try (MeshReadRequest file =
          MeshReadRequest.open(
              request.reference(
                  text.substring(0, Math.max(0, colon)).strip(),
                  message -> fault(item, message)))) {
        known = HdfSource.read(file, source -> source.numbers(text.substring(colon + 1)));
      }
      arrays.put(text, known);
    }
    return known;
  }

  private Numbers listed(String text, Element item) throws IOException {
    Tokenizer words =
        Tokenizer.of(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), place(item));
    DoubleStream.Builder values = DoubleStream.builder();
    while (words.hasWord()) {
      values.add(words.real());
    }
    String type = attribute(item, "NumberType", "DataType");
    return new Numbers(
        values.build().toArray(),
        new int[0],
        type.isEmpty() ? text.matches("[-\\d\\s]*") : type.matches("U?(Int|Char)"));
  }
}
