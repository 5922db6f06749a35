package dev.sediment.cli.formats;

import static dev.sediment.cli.formats.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.tinkerpop.gremlin.structure.io.graphml.GraphMLWriter;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphMlTest {
  @Test
  void readsWhatTinkerPopWrites() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    GraphMLWriter.build().create().writeGraph(out, TinkerFactory.createModern());
    Reading reading = Reading.of(out.toByteArray());
    assertThat(reading.events())
        .hasSize(12)
        .contains(
            "{'id':'1','type':'person','name':'marko','properties':{'age':29}}",
            "{'id':'7','from':'1','type':'knows','to':'2','properties':{'weight':0.5}}");
    assertThat(reading.notes()).isEmpty();
  }

  @Test
  void keepsTheParallelEdgesOfNetworkXWhoseIdsRepeat() throws IOException {
    Reading reading =
        Reading.of(
            """
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            <key id="d0" for="node" attr.name="ok" attr.type="boolean"><default>False</default></key>
            <key id="d1" attr.name="type" attr.type="string"/>
            <key id="d2" for="edge" attr.name="n" attr.type="long"/>
            <graph edgedefault="undirected">
            <edge source="a" target="b" id="0"><data key="d2"> 12345678901234567890123 </data></edge>
            <edge source="a" target="b" id="1"/>
            <edge source="b" target="c" id="0"><data key="d1">R</data></edge>
            <node id="a"><data key="d0">True</data><data key="d1">t</data></node>
            <node id="b"/>
            </graph></graphml>
            """);
    assertThat(reading.events())
        .containsExactly(
            "{'from':'a','type':'edge','to':'b','properties':{'n':12345678901234567890123}}",
            "{'id':'2~a~edge~b','from':'a','type':'edge','to':'b','properties':{}}",
            "{'from':'b','type':'R','to':'c','properties':{}}",
            "{'id':'a','type':'t','properties':{'ok':true}}",
            "{'id':'b','type':'vertex','properties':{'ok':false}}");
    reading.assertNoted(6, "undirected");
    reading.assertNoted(8, "same id");
    reading.assertNoted(10, "\"vertex\"");
  }

  @Test
  void readsTheLabelsAndListsOfApoc() throws IOException {
    String text =
        """
        <graphml>
        <key id="x" for="node" attr.name="x" attr.type="int"/>
        <key id="x" for="edge" attr.name="x" attr.type="string" attr.list="string"/>
        <key id="type" for="node" attr.name="type"/>
        <key id="label" for="edge" attr.name="label"/>
        <graph edgedefault="directed">
        <node id="n0" labels=":Actor:Person"><data key="labels">:Actor:Person</data>
          <data key="x">1</data><data key="type">lead</data></node>
        <edge id="e0" source="n0" target="n1" label="IN"><data key="label">IN</data>
          <data key="x">["Neo"]</data></edge>
        </graph></graphml>
        """;
    assertThat(Reading.of(text).events())
        .containsExactly(
            "{'id':'n0','type':'Actor','class':'Person','properties':{'x':1,'type':'lead'}}",
            "{'id':'e0','from':'n0','type':'IN','to':'n1','properties':{'x':['Neo']}}");
  }

  @Test
  void readsTheLabelsOfGephiAndYed() throws IOException {
    String text =
        """
        <graphml xmlns:y="http://www.yworks.com/xml/graphml">
        <key id="label" for="node" attr.name="label" attr.type="string"/>
        <key id="edgelabel" for="edge" attr.name="Edge Label" attr.type="string"/>
        <key id="d5" for="node" attr.name="description" attr.type="string"/>
        <key id="d6" for="node" yfiles.type="nodegraphics"/>
        <key id="d9" for="edge" yfiles.type="edgegraphics"/>
        <graph edgedefault="directed">
        <node id="0"><data key="label">A &amp; <![CDATA[<B>]]></data></node>
        <node id="n0"><data key="d5"/>
          <data key="d6"><y:ShapeNode><y:Fill color="#FFCC00"/>
            <y:NodeLabel>Group<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel>
          </y:ShapeNode></data>
          <graph><node id="n0::n0"/></graph>
        </node>
        <edge source="0" target="n0"><data key="edgelabel">R</data></edge>
        <edge source="0" target="n0">
          <data key="d9"><y:PolyLineEdge><y:EdgeLabel>uses</y:EdgeLabel></y:PolyLineEdge></data>
        </edge>
        </graph><data key="d7"><y:Resources/></data></graphml>
        """;
    assertThat(Reading.of(text).events())
        .containsExactly(
            "{'id':'0','type':'vertex','name':'A & <B>','properties':{}}",
            "{'id':'n0::n0','type':'vertex','properties':{}}",
            "{'id':'n0','type':'vertex','name':'Group','properties':{}}",
            "{'from':'0','type':'R','to':'n0','properties':{}}",
            "{'from':'0','type':'uses','to':'n0','properties':{}}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1", "IBM850"})
  void readsTheDeclaredEncoding(String charset) throws IOException {
    String text = "\n<?xml version='1.0' encoding='" + charset + "'?>" + graph("<node id='é'/>");
    assertThat(Reading.of(text.getBytes(Charset.forName(charset))).events())
        .containsExactly("{'id':'é','type':'vertex','properties':{}}");
  }

  @Test
  void readsNoDtdAndNoEntity(@TempDir Path folder) throws IOException {
    Path dtd =
        Files.writeString(
            folder.resolve("dtd"), "<!ATTLIST node labels CDATA ':FromDtd'><!ENTITY e 'x'>");
    String external = "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>";
    assertThat(Reading.of(external + graph("<node id='a'/>")).events())
        .containsExactly("{'id':'a','type':'vertex','properties':{}}");

    Path other = Files.writeString(folder.resolve("other"), "text");
    for (String doctype :
        new String[] {
          external,
          "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>",
          "<!DOCTYPE graphml [<!ENTITY % p SYSTEM '" + dtd.toUri() + "'> %p;]>",
          "<!DOCTYPE graphml [<!ENTITY e 'x'>]>"
        }) {
      assertRefused(doctype + graph("<node id='a'><data key='k'>&e;</data></node>"), 2, "\"e\"");
      assertRefused(doctype + graph("<node id='a&e;'/>"), 2, "\"e\"");
    }
  }

  @Test
  void refusesWhatIsNotAGraphWithItsLineAndCause() {
    assertRefused("<html/>", 1, "not GraphML");
    assertRefused("\n\n" + graph("<node id='a'/>\n<node id='b'>"), 5, "not valid XML");
    assertRefused("<graphml><graph>\n<node id='a'/>", 2, "not valid XML");
    assertRefused(graph("") + "\n<graphml/>", 3, "not valid XML");
    assertRefused(graph("<node/>"), 2, "<node> has no \"id\"");
    assertRefused(graph("<edge source='a'/>"), 2, "<edge> has no \"target\"");
    assertRefused(graph("<node id='a'/>\n<node id='a'/>"), 3, "also has the id \"a\"");
    assertRefused(graph("<hyperedge/>"), 2, "hyperedge");
    assertRefused(
        graph("<node id='a'/>\n<node id='b'><data key='n'>x</data></node>"), 3, "an integer");
    assertRefused(graph("<node id='é'/>").getBytes(StandardCharsets.ISO_8859_1), 2, "UTF-8");
    assertRefused(graph("<node id='" + "x".repeat(17 << 20)), 2, "16 MiB");
  }

  private static String graph(String content) {
    return "<graphml><key id='n' attr.type='int'/><graph>\n" + content + "</graph></graphml>";
  }
}
