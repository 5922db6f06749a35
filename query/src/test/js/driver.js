// Run by NpmDriverTest, with the server's URL and its token as arguments.
import assert from "node:assert/strict";
import gremlin from "gremlin";
import strategies from "gremlin/lib/process/traversal-strategy.js";

const [url, token] = process.argv.slice(2);
const { Client, DriverRemoteConnection, auth } = gremlin.driver;
const { AnonymousTraversalSource, P, TextP, order, statics: __, t } = gremlin.process;
const { ReadOnlyStrategy, SubgraphStrategy } = strategies;
const BINARY = "application/vnd.graphbinary-v1.0";

const options = (mimeType, password = token) => ({
  mimeType,
  enableCompression: true,
  authenticator: new auth.PlainTextSaslAuthenticator("anyone", password),
});
const one = async (traversal) => (await traversal.next()).value;
const fails = (statusCode, statusMessage, promise) =>
  assert.rejects(promise, { statusCode, statusMessage });

async function traversals(mimeType) {
  const connection = new DriverRemoteConnection(url, options(mimeType));
  const g = AnonymousTraversalSource.traversal().withRemote(connection);

  // These all wait for the one login.
  await connection.open();
  const numbers = [...Array(300).keys()];
  assert.deepEqual(await Promise.all(numbers.map((n) => one(g.inject(n)))), numbers);

  const web = await one(g.V("web"));
  assert.equal(web.label, "host");
  assert.equal(web.properties.find((property) => property.label === "load").value, 1.5);
  assert.deepEqual(
    await one(g.V(web).elementMap("cpus", "tags")),
    new Map([
      [t.id, "web"],
      [t.label, "host"],
      ["cpus", 4],
      ["tags", ["a", 0.5]],
    ]),
  );
  const runs = await one(g.E().has("share", 0.25));
  assert.deepEqual([runs.outV.id, runs.label, runs.inV.id], ["web", "RUNS", "api"]);
  assert.deepEqual((await one(g.with_("materializeProperties", "tokens").V("web"))).properties, []);
  assert.equal((await one(g.V("large").values("text"))).length, 200_000);

  const ports = (predicate) => g.V().values("port").is(predicate).order().by(order.desc).toList();
  assert.deepEqual(await ports(P.within(443, 5432)), [5432, 443]);
  assert.deepEqual(await ports(P.within([])), []);
  assert.deepEqual(await ports(P.between(443, 5432)), [443]);
  assert.deepEqual(await ports(P.inside(443, 5433)), [5432]);
  assert.deepEqual(
    await ports(
      P.lt(0)
        .or(P.gt(443.5))
        .and(P.not(P.eq(1))),
    ),
    [5432],
  );
  assert.equal(await one(g.V().has("name", TextP.startingWith("web")).id()), "web");

  assert.equal(await g.V("none").hasNext(), false);
  await g.V().iterate();
  assert.equal((await g.with_("batchSize", 1).V().both().both().barrier().toList()).length, 6);
  assert.deepEqual((await one(g.V("api").in_().path().by(t.id))).objects, ["api", "web"]);
  assert.equal((await one(g.V().groupCount().by(t.label))).get("service"), 2);
  const date = new Date("2024-01-02T03:04:05.006Z");
  assert.deepEqual(await one(g.inject(date)), date);
  const services = new SubgraphStrategy({ vertices: __.hasLabel("service") });
  assert.equal(await one(g.withStrategies(services).V().count()), 2);
  if (mimeType === BINARY) {
    const tree = await one(g.V("api").in_().tree().by(t.id));
    assert.deepEqual(tree, new Map([["api", new Map([["web", new Map()]])]]));
    assert.equal((await one(g.V().profile()))[0].get("count"), 4);
  }

  await fails(403, /addV\(\) is not allowed/, g.addV("host").iterate());
  await fails(
    403,
    /lambda/,
    g
      .V()
      .map(() => "it.get()")
      .toList(),
  );
  await fails(403, /ReadOnlyStrategy/, g.withoutStrategies(ReadOnlyStrategy).V().toList());
  await fails(
    598,
    /20 ms/,
    g.with_("evaluationTimeout", 20).inject(1).repeat(__.identity()).next(),
  );
  await connection.close();
}

async function scripts(mimeType) {
  const client = new Client(url, options(mimeType));
  const found = await client.submit("g.V(ids).has('port', gt(least)).id()", {
    ids: ["api", "db"],
    least: 443,
  });
  assert.deepEqual(found.toArray(), ["db"]);
  const sizes = [];
  for await (const batch of client.stream("g.V().id()", null, { batchSize: 3 })) {
    sizes.push(batch.length);
  }
  assert.deepEqual(sizes, [3, 1]);
  await fails(597, /line 1, column 7/, client.submit("g.V().nothing()"));
  await client.close();

  const stranger = new Client(url, options(mimeType, "wrong"));
  await fails(401, /password is wrong/, stranger.submit("g.V()"));
  await stranger.close();
  const anonymous = new Client(url, { mimeType });
  await fails(407, /token as the password/, anonymous.submit("g.V()"));
  await anonymous.close();
}

for (const mimeType of [BINARY, "application/vnd.gremlin-v3.0+json"]) {
  await traversals(mimeType);
  await scripts(mimeType);
  console.log(`${mimeType} passed`);
}
const outdated = new Client(url, options("application/vnd.gremlin-v2.0+json"));
await fails(401, /use GraphBinary or GraphSON 3/, outdated.submit("g.V()"));
await outdated.close();
