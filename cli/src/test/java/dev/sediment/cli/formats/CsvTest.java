package dev.sediment.cli.formats;

import static dev.sediment.cli.formats.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  private static final String PEOPLE = "id,type,name,age,ok\n1,t,Zoë €,31,TRUE\n2,t,,,false\n";
  private static final List<String> EVENTS =
      List.of(
          "{'id':'1','type':'t','name':'Zoë €','properties':{'age':31,'ok':true}}",
          "{'id':'2','type':'t','properties':{'ok':false}}");

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t", "|", " , "})
  void readsAnySeparatorLineEndAndEncoding(String separator) throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = PEOPLE.replace(",", separator).replace("\n", end);
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
        for (String mark : List.of("", "\uFEFF")) {
          assertThat(Reading.of((mark + text).getBytes(Charset.forName(charset))))
              .isEqualTo(new Reading(EVENTS, List.of()));
        }
      }
    }
  }

  @Test
  void readsWhatSpreadsheetsAdd() throws IOException {
    for (String text :
        List.of(
            "sep=;\r\n" + PEOPLE.replace(',', ';'),
            "sep=^\n" + PEOPLE.replace(',', '^'),
            "People; by id\n\n" + PEOPLE,
            "\"Our \"best\" people,,,,\nFrom,2026-01-01,To,2026-03-31\n,,,,\n" + PEOPLE,
            PEOPLE.replace("\n", ",,\n") + ",,,,,,\n",
            PEOPLE.replace("\n", "\n\n  \n"),
            PEOPLE.replace("id,type,name", "ID ,\"Type\",NAME"),
            PEOPLE.replace("TRUE", "WAHR").replace("false", "FALSCH"),
            PEOPLE.replace("\n2", "\n\uFEFFid,type,name,age,ok\n2"),
            "," + PEOPLE.replace("\n1", "\n0,1").replace("\n2", "\n1,2"),
            PEOPLE.strip())) {
      assertThat(Reading.of(text).events()).as(text).isEqualTo(EVENTS);
    }
    Reading.of("Title\n\n" + PEOPLE).assertNoted(3, "text above it is skipped");
  }

  @Test
  void givesWhatTheManualShows() throws IOException {
    Path manual = Path.of(System.getProperty("sediment.root"), "docs/csv-and-graphml.md");
    String[] blocks = Files.readString(manual).split("```(csv|json)?\n", -1);
    List<String> events = new ArrayList<>(Reading.of(blocks[1]).events());
    events.addAll(Reading.of(blocks[3]).events());
    assertThat(events).hasSize(3).isEqualTo(blocks[5].replace('"', '\'').lines().toList());
  }

  @Test
  void readsGzip() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(PEOPLE.getBytes(UTF_16LE));
    }
    assertThat(Reading.of(zipped.toByteArray()).events()).isEqualTo(EVENTS);
  }

  @Test
  void readsWindows1252AndSaysSoButGuessesNoOtherEncoding() throws IOException {
    Reading western = Reading.of(PEOPLE.getBytes(Charset.forName("windows-1252")));
    assertThat(western.events()).isEqualTo(EVENTS);
    western.assertNoted(2, "Windows-1252");
    assertRefused("id,type\n1,город".getBytes(Charset.forName("windows-1251")), 2, "UTF-8");
    assertRefused("id,type\n1,Ã©\n2,é".getBytes(ISO_8859_1), 3, "not valid UTF-8");
    assertRefused("PK\3\4\0é".getBytes(ISO_8859_1), 1, "save the sheet as CSV");
  }

  @Test
  void quotedTextStaysAsItIsAndItsLinesCount() throws IOException {
    String text = "id,type,note\n1,t,\" a,\"\"b\"\"\r\n\n🐀\\\"\n";
    assertThat(Reading.of(text).events())
        .containsExactly("{'id':'1','type':'t','properties':{'note':' a,\\'b\\'\\r\\n\\n🐀\\\\'}}");
    assertRefused(text + "\nTotal,,x", 6, "begins with \"Total\" has no \"type\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          , | 10115 | 01067  | '10115' | '01067' | 3
          , | 1     | n/a    | '1'     | 'n/a'   | 3
          , | +4930 | +4940  | '+4930' | '+4940' | 0
          , | true  | 1      | 'true'  | '1'     | 2
          , | 1.50  | -2E3   | 1.50    | -2E3    | 0
          , | .5    | 0      | 0.5     | 0       | 0
          , | 0     | 123456789012345678901234567890 | 0 | 123456789012345678901234567890 | 0
          , | "1,5" | 2      | '1,5'   | '2'     | 2
          , | 7     | "1,234.5" | '7'  | '1,234.5' | 3
          ; | 1,234 | -12,5  | 1.234   | -12.5   | 2
          ; | 1,234 | 7      | '1,234' | '7'     | 2
          ; | 1.234 | 7      | 1.234   | 7       | 2
          ; | 1.234 | 7.5    | 1.234   | 7.5     | 0
          ; | 1.5   | 2,5    | '1.5'   | '2,5'   | 3
          """)
  void aColumnHasATypeOnlyIfAllItsCellsDo(
      String separator, String a, String b, String first, String second, int notedLine)
      throws IOException {
    Reading reading =
        Reading.of("id_type_x\n1_t_%s\n2_t_%s".replace("_", separator).formatted(a, b));
    assertThat(reading.events())
        .containsExactly(
            "{'id':'1','type':'t','properties':{'x':" + first + "}}",
            "{'id':'2','type':'t','properties':{'x':" + second + "}}");
    if (notedLine == 0) {
      assertThat(reading.notes()).isEmpty();
    } else {
      reading.assertNoted(notedLine, "the column \"x\"");
    }
  }

  @Test
  void aDecimalCommaInOneColumnDecidesTheOthers() throws IOException {
    assertThat(Reading.of("id;type;a;b;c;d:float\n1;t;0,5;1,234;4.500;2,5").events())
        .containsExactly(
            "{'id':'1','type':'t','properties':{'a':0.5,'b':1.234,'c':'4.500','d':2.5}}");
  }

  @Test
  void everyFieldOfAnEventCanBeAColumn() throws IOException {
    String text =
        """
        op,kind,id,type,from,to,name,class,source,detach,properties,properties.kind
        ,,007,t,,,12,C,s,,"{""a"":[1]}",dog
        ,,,R,007,b,n,,s,,,
        PATCH,,b,t,,,,,,,"{""a"":null}",
        delete,relationship,r,,,,,,,,,
        delete,,b,,,,,,,TRUE,,
        """;
    assertThat(Reading.of(text).events())
        .isEqualTo(
            Reading.of(
                    """
                    {"id":"007","type":"t","name":"12","class":"C","source":"s",
                     "properties":{"a":[1],"kind":"dog"}}
                    {"from":"007","type":"R","to":"b","source":"s","properties":{"name":"n"}}
                    {"op":"patch","id":"b","type":"t","properties":{"a":null}}
                    {"op":"delete","kind":"relationship","id":"r"}
                    {"op":"delete","id":"b","detach":true}
                    """)
                .events());
  }

  @Test
  void readsTheHeadersOfNeo4j() throws IOException {
    String nodes =
        """
        personId:ID(Person),name,:LABEL,x:IGNORE,:IGNORE,tags:string[],n:long[],from,type,zip:string
        1,Ann,Actor;Person,x,y,a;b,007;+2,1999,big,10115
        2,,A;B;C,,,,,,,
        3,,,,,,,,,
        """;
    assertThat(Reading.of(nodes).events())
        .containsExactly(
            "{'id':'Person:1','type':'Actor','class':'Person','name':'Ann','properties':{"
                + "'personId':'1','tags':['a','b'],'n':[7,2],'from':1999,'type':'big','zip':'10115'}}",
            "{'id':'Person:2','type':'A','class':'B','properties':{'personId':'2',"
                + "'labels':['A','B','C']}}",
            "{'id':'Person:3','type':'Person','properties':{'personId':'3'}}");
    assertThat(Reading.of("\"n:ID{label:City,id-type:int}\"\n5").events())
        .containsExactly("{'id':'5','type':'City','properties':{'n':5}}");
    String edges = ":START_ID(Person),since:int,:END_ID(Movie),:TYPE\n1,1999,1,IN\n1,2003,1,IN";
    assertThat(Reading.of(edges).events())
        .containsExactly(
            "{'from':'Person:1','type':'IN','to':'Movie:1','properties':{'since':1999}}",
            "{'id':'2~Person:1~IN~Movie:1','from':'Person:1','type':'IN','to':'Movie:1',"
                + "'properties':{'since':2003}}");
  }

  @Test
  void aNameWithAColonIsNotAlwaysNeo4js() throws IOException {
    assertThat(Reading.of("id,type,rdfs:label,osm:id,dc:title\na,t,x,1,y").events())
        .containsExactly(
            "{'id':'a','type':'t','properties':{'rdfs:label':'x','osm:id':1,'dc:title':'y'}}");
  }

  @Test
  void readsTheHeadersOfNeptune() throws IOException {
    String nodes =
        """
        ~id,~label,type:String,kind,a\\:b:Bool,seen:Date(single),s:String(set)[],lat:Double
        v1,airport,big,hub,true,2026-03-01,x\\;y;z,NaN
        v2,,,,,,,
        """;
    assertThat(Reading.of(nodes).events())
        .containsExactly(
            "{'id':'v1','type':'airport','properties':{'type':'big','kind':'hub','a:b':true,"
                + "'seen':'2026-03-01','s':['x;y','z'],'lat':'NaN'}}",
            "{'id':'v2','type':'vertex','properties':{}}");
    assertThat(Reading.of("~id,~from,~to,~label,dist:Int\ne1,v1,v2,route,809").events())
        .containsExactly(
            "{'id':'e1','from':'v1','type':'route','to':'v2','properties':{'dist':809}}");
  }

  @Test
  void readsTheTablesOfGephi() throws IOException {
    assertThat(Reading.of("Id,Label,timeset\n0,Myriel,").events())
        .containsExactly("{'id':'0','type':'vertex','name':'Myriel','properties':{}}");
    Reading edges =
        Reading.of("Source,Target,Type,Id,Label,Weight\n1,0,Undirected,0,,1.0\n2,0,Directed,1,R,8");
    assertThat(edges.events())
        .containsExactly(
            "{'id':'0','from':'1','type':'edge','to':'0','properties':{'Weight':1.0}}",
            "{'id':'1','from':'2','type':'R','to':'0','properties':{'Weight':8}}");
    edges.assertNoted(2, "undirected");
    assertThat(Reading.of("source,target,type,label\na,b,R,x").events())
        .containsExactly("{'from':'a','type':'R','to':'b','properties':{'label':'x'}}");
    assertThat(Reading.of("id,label,name\na,t,n").events())
        .containsExactly("{'id':'a','type':'t','name':'n','properties':{}}");
  }

  @Test
  void notesARowThatIsShortOrReplacesAnother() throws IOException {
    Reading reading = Reading.of("from,type,to,n\na,R,b,1\na,R,b");
    assertThat(reading.events())
        .last()
        .isEqualTo("{'from':'a','type':'R','to':'b','properties':{}}");
    reading.assertNoted(3, "fewer cells");
    reading.assertNoted(3, "replaces");
  }

  @Test
  void refusesWhatIsAmbiguousWithItsLineAndCause() {
    assertRefused("\nsku,title\n1,Tea", 2, "\"id\", or \"from\" and \"to\"");
    assertRefused("Title\nid,name\n1,a", 2, "no column \"type\"");
    assertRefused("id,type,a,a:int\n1,t,2,3", 1, "columns 3 and 4 are both \"a\"");
    assertRefused("id,type,ID\n1,t,2", 1, "columns 1 and 3 are both the field \"id\"");
    assertRefused("id,type,name\n1,t,a\n2,t,Smith, Jo", 3, "no column 4");
    assertRefused("id,,type\n1,x,t", 2, "no column 2");
    assertRefused(
        "id,type,n:int\n1,t,1\n2,t,1.5", 3, "\"n\" must be an integer, but it is \"1.5\"");
    assertRefused("id,type,kind\n1,t,dog", 2, "properties.kind");
    assertRefused("id,type\n1,t\n,t", 3, "no \"id\"");
    assertRefused("from,type,to\na,R,", 2, "\"to\" is required");
    assertRefused("id,type\n1,t\n\n2,\"t\n3,t\n", 4, "never closed");
    assertRefused("id,type,x\n1,t,\nfrom,to,type\n1,1,R", 3, "second table");
    assertRefused("id,type\n1,\"" + "x".repeat(17 << 20), 2, "16 MiB");
  }
}
