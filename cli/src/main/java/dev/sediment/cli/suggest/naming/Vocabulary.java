package dev.sediment.cli.suggest.naming;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words that say what a field or a table is for. Nouns are listed in the singular. */
public final class Vocabulary {
  private static final Set<String> IDS = words("id uuid guid uid oid pk key");
  private static final Set<String> ID_SUFFIXES =
      words("id uuid guid uid oid pk key fk ref reference code no nr num number");
  private static final Set<String> NATURAL_KEYS =
      words(
          "sku isbn isbn13 issn ean upc gtin asin vin iban isin doi orcid iata icao arn urn ticker"
              + " symbol slug username login handle hostname serial code email mail number no nr");
  private static final Set<String> COMMON_FIELDS =
      words("code number no nr name title email mail label");
  private static final Set<String> POSITIONS =
      words("line seq sequence position pos index idx ordinal no nr num number");
  private static final Set<String> MEASURES =
      words(
          "quantity qty age count total amount price cost fee salary balance budget revenue score"
              + " rating rank star point weight height width length depth size duration year month"
              + " week day hour minute second ms percent pct rate level priority version rev"
              + " revision stock capacity page seat floor zip zipcode postcode postal port cent"
              + " discount tax volume distance temperature view copy unit byte population mileage");
  private static final Set<String> TIMES = words("at date time timestamp ts");
  private static final Set<String> CATEGORIES = words("status state type kind grade gender sex");
  private static final Set<String> STAFF = words("employee emp staff worker agent");
  private static final Set<String> PUBLIC =
      words("user person member customer patron account contact reader client profile");
  private static final Set<String> OCCUPATIONS =
      words(
          "author student teacher professor player doctor patient developer artist driver nurse"
              + " engineer pilot officer tenant volunteer guest passenger athlete subscriber");
  private static final List<Phrase> PERSONAL_FIELDS =
      phrases(
          "first_name given_name forename last_name family_name surname birth_date birthday"
              + " date_of_birth dob hire_date salary job_title");
  private static final Set<String> PERSON_ROLES =
      words(
          "by owner author borrower lender buyer seller sender recipient receiver reporter"
              + " reviewer renter creator editor requester holder payer payee follower followee"
              + " follow followed following friend member participant attendee organizer instructor"
              + " teacher driver rider guest passenger coach captain who whom user person"
              + " watcher subscriber maintainer contributor collaborator director actor writer");
  private static final Set<String> JOBS =
      words("assignee assigned approver lead leader head rep cashier clerk salesperson technician");
  private static final Set<String> SUPERIORS =
      words("manager boss supervisor mentor report referrer spouse mother father");
  private static final Set<String> RELATIVES =
      words(
          "parent child previous prev next predecessor successor reply depend dependency"
              + " prerequisite related duplicate");
  private static final Set<String> STARTS = words("from src source origin follower who parent");
  private static final Set<String> ENDS = words("to dst dest destination target whom");
  private static final Set<String> LINKS =
      words(
          "link edge join map mapping xref rel relation relationship association membership"
              + " enrollment enrolment assignment friendship follow follower like favorite"
              + " favourite dependency");
  private static final Set<String> DETAILS = words("line item detail");
  private static final Set<String> VERBS =
      words(
          "follows likes knows reads writes owns uses calls contains requires includes cites"
              + " manages blocks follow like");
  private static final Set<String> PREPOSITIONS = words("by to on in of at from for with");
  private static final Set<String> SECRETS = words("password passwd pwd secret token salt apikey");
  private static final Set<String> AUDIT = words("created updated modified inserted added");
  private static final Map<String, String> SHORT_FORMS =
      pairs(
          "acct:account addr:address cat:category cust:customer dept:department emp:employee"
              + " inv:invoice loc:location msg:message ord:order org:organization prod:product"
              + " proj:project repo:repository supp:supplier txn:transaction usr:user");

  /** The fields that make a good name, the best first. */
  public static final List<Phrase> NAMES =
      phrases("name full_name display_name title label headline subject");

  /** The fields that will do as a name where there is none of the {@link #NAMES}. */
  public static final List<Phrase> LESSER_NAMES =
      phrases(
          "username nickname login handle hostname company_name summary email number code slug");

  public static final List<Phrase> GIVEN_NAMES = phrases("first_name given_name forename");
  public static final List<Phrase> FAMILY_NAMES = phrases("last_name family_name surname");

  private Vocabulary() {}

  /** Returns whether it is {@code id} or the like, which does not say of what. */
  public static boolean isBareId(Phrase name) {
    return name.isOneOf(IDS);
  }

  /** Returns whether it ends in {@code id} or the like, which leaves no doubt that it is one. */
  public static boolean endsInId(Phrase name) {
    return name.endsIn(IDS) || name.lastWord().equals("fk");
  }

  /** Returns whether a word ends in "id" or "key" by chance. */
  public static boolean onlyEndsLikeId(String word) {
    return word.matches(".*(paid|valid|void|grid|hybrid|liquid|fluid|solid|rapid|android|orcid)s?")
        || word.matches("(api|mon|tur|hoc|hot)keys?");
  }

  /** Returns what an identifier identifies: the author of {@code authorIds}; else no words. */
  public static Phrase identified(Phrase name) {
    if (name.size() > 1 && name.endsIn(ID_SUFFIXES)) {
      return name.dropLast(1);
    } else if (name.size() > 1 && name.part(0, 1).isOneOf(Set.of("id", "fk"))) {
      return name.part(1, name.size());
    }
    return name.part(0, 0);
  }

  /** Returns whether it is a well-known kind of key, such as an ISBN. */
  public static boolean isNaturalKey(Phrase name) {
    return name.isOneOf(NATURAL_KEYS);
  }

  /** Returns whether two tables can have a field of this name and be unrelated. */
  public static boolean isCommon(Phrase name) {
    return name.isOneOf(IDS) || name.isOneOf(COMMON_FIELDS);
  }

  /** Returns whether it numbers the rows that belong to one parent, as {@code line_no} does. */
  public static boolean isPosition(Phrase name) {
    return name.endsIn(POSITIONS);
  }

  /** Returns whether it holds an amount or a time, and so no key. */
  public static boolean isMeasure(Phrase name) {
    return name.endsIn(MEASURES)
        || isTime(name)
        || (!endsInId(name)
            && name.dropLast(1).hasAny(Set.of("num", "number", "max", "min", "total")));
  }

  /** Returns whether it says when something happened. */
  public static boolean isTime(Phrase name) {
    return name.endsIn(TIMES);
  }

  /** Returns whether it holds one of a few labels, such as a status. */
  public static boolean isCategory(Phrase name) {
    return name.endsIn(CATEGORIES);
  }

  /** Returns whether a table of this name holds people, as one of physicians or dentists does. */
  public static boolean isPeople(Phrase table) {
    return table.endsIn(STAFF)
        || table.endsIn(PUBLIC)
        || table.endsIn(OCCUPATIONS)
        || table.lastWord().matches(".{3,}([cr]ian|[gnt]ist)s?");
  }

  /** Returns whether only a person has a field of this name. */
  public static boolean isPersonal(Phrase name) {
    return PERSONAL_FIELDS.stream().anyMatch(name::is);
  }

  /** Ranks tables of people for a role: a manager is one of the staff, a borrower is a member. */
  public static int aptness(Phrase role, Phrase table) {
    boolean job = isSuperior(role) || withoutTo(role).endsIn(JOBS);
    return table.endsIn(job ? STAFF : PUBLIC) ? 2 : table.endsIn(OCCUPATIONS) ? 0 : 1;
  }

  /** Returns whether it is a part that a person plays, such as borrower or {@code created_by}. */
  public static boolean isPersonRole(Phrase role) {
    return withoutTo(role).endsIn(PERSON_ROLES) || withoutTo(role).endsIn(JOBS) || isSuperior(role);
  }

  /** Returns whether it is what one person is to another, such as a manager. */
  public static boolean isSuperior(Phrase role) {
    return withoutTo(role).endsIn(SUPERIORS);
  }

  /** Returns whether it is another row of the same table, such as a parent. */
  public static boolean isRelative(Phrase role) {
    return withoutTo(role).endsIn(RELATIVES);
  }

  /** Returns whether it says that a link starts here. */
  public static boolean isStart(Phrase role) {
    return role.hasAny(STARTS);
  }

  /** Returns whether it is only one end of a link, such as {@code src}, and says not of what. */
  public static boolean isBareEnd(Phrase role) {
    return role.isOneOf(STARTS) || role.isOneOf(ENDS);
  }

  /** Returns whether a table of this name only links others. */
  public static boolean isLink(Phrase table) {
    return table.endsIn(LINKS);
  }

  /** Returns whether a table of this name holds the lines of something. */
  public static boolean isDetail(Phrase table) {
    return table.endsIn(DETAILS);
  }

  /** Returns whether it reads as a relationship as it stands. */
  public static boolean isVerb(Phrase name) {
    return VERBS.contains(name.lastWord())
        || name.endsIn(PREPOSITIONS)
        || name.lastWord().matches(".{2,}[^e]ed");
  }

  /** Returns whether it should not be copied into a graph that many can read. */
  public static boolean isSecret(Phrase name) {
    Phrase subject = name.endsIn(Set.of("hash", "digest")) ? name.dropLast(1) : name;
    return (subject.endsIn(SECRETS) && !subject.lastWord().equals("tokens"))
        || subject.toString().matches("(.*_)?(api|secret|private)_key");
  }

  /** Returns whether it only says when a row was written. */
  public static boolean isAudit(Phrase name) {
    return name.hasAny(AUDIT);
  }

  static boolean isTopicSuffix(String word) {
    return word.matches("v?\\d+|events?|topic|cdc|changelog|stream|raw|json|avro|samples?|table");
  }

  static boolean isTablePrefix(String word) {
    return word.matches("t|tb|tbl|dim|fact|fct|stg|raw|cdc|sample");
  }

  static String spelledOut(String word) {
    return SHORT_FORMS.getOrDefault(word, "");
  }

  private static Phrase withoutTo(Phrase role) {
    return role.endsIn(Set.of("to", "on", "of")) ? role.dropLast(1) : role;
  }

  private static Map<String, String> pairs(String list) {
    return Stream.of(list.split(" "))
        .map(pair -> pair.split(":", 2))
        .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));
  }

  private static List<Phrase> phrases(String list) {
    return Stream.of(list.split(" ")).map(Phrase::of).toList();
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" "));
  }
}
