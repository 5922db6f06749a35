package dev.sediment.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.model.Change;
import java.util.List;

/** Events for tests. They are written with ' for ". */
final class Samples {
  static final List<String> VALID =
      List.of(
          "{'id':'h','type':'host','class':'C','name':'n','file':'f','source':'s',"
              + "'content_hash':18446744073709551615,'properties':{'a':[1,2.50,{'b':null}],'é':'😀'}}",
          "{'from':'a','type':'RUNS','to':'b'}",
          "{'id':7,'from':1,'type':'T','to':2,'source':'s','properties':{'w':1e-7}}",
          "{'op':'PATCH','id':'h','type':'host','name':'','content_hash':0,'properties':{'x':null}}",
          "{'op':'patch','from':'a','type':'T','to':'b','source':''}",
          "{'op':'delete','from':'a~','type':'T','to':'b%'}",
          "{'op':'delete','kind':'Relationship','id':'transfer:991'}",
          "{'op':'delete','id':'h','detach':true}",
          "{'op':'delete','id':'h','extra':null,'from':null}");

  private Samples() {}

  static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  static Change one(String text) {
    List<Change> changes = EventDecoder.decode(json(text));
    assertThat(changes).hasSize(1);
    return changes.get(0);
  }

  static String withProperties(String properties) {
    return "{'id':'a','type':'t','properties':" + properties + "}";
  }

  static String nested(int levels) {
    return "{'a':".repeat(levels) + "1" + "}".repeat(levels);
  }
}
