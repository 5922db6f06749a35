package dev.sediment.integration.support;

import com.sun.tools.attach.VirtualMachine;
import dev.sediment.cli.stack.Worker;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import javax.management.AttributeNotFoundException;
import javax.management.InstanceNotFoundException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Reads a worker's thread names and plugin MBeans by an agent, which needs no JMX port. */
public final class WorkerInsides {
  private WorkerInsides() {}

  /** Returns "threads", and each plugin metric under the key "CONNECTOR/TASK/NAME". */
  public static Properties of(Worker worker) throws Exception {
    Path jar = worker.directory().resolve("insides.jar");
    Path answer = worker.directory().resolve("insides.properties");
    if (!Files.exists(jar)) {
      pack(jar);
    }
    Files.deleteIfExists(answer);
    VirtualMachine jvm = VirtualMachine.attach(Long.toString(worker.pid()));
    try {
      jvm.loadAgent(jar.toString(), answer.toString());
    } finally {
      jvm.detach();
    }
    Properties insides = new Properties();
    try (InputStream in = Files.newInputStream(answer)) {
      insides.load(in);
    }
    return insides;
  }

  /** Returns the plugin metrics of a connector's first task, by their names. */
  public static Map<String, String> metrics(Worker worker, String connector) throws Exception {
    String task = connector + "/0/";
    Properties all = of(worker);
    return all.stringPropertyNames().stream()
        .filter(key -> key.startsWith(task))
        .collect(Collectors.toMap(key -> key.substring(task.length()), all::getProperty));
  }

  /** Runs in the worker, which has none of the tests' other classes. */
  public static final class Agent {
    private Agent() {}

    public static void agentmain(String answer) throws Exception {
      Properties insides = new Properties();
      insides.put(
          "threads",
          String.join(
              "\n", Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList()));
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      for (ObjectName bean :
          server.queryNames(new ObjectName("kafka.connect:type=plugins,*"), null)) {
        String owner = bean.getKeyProperty("connector") + "/" + bean.getKeyProperty("task") + "/";
        try {
          for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
            String name = attribute.getName();
            insides.put(owner + name, String.valueOf(server.getAttribute(bean, name)));
          }
        } catch (InstanceNotFoundException | AttributeNotFoundException gone) {
          // Its task is starting or stopping, and Kafka replaces the MBean for each metric.
        }
      }
      try (OutputStream out = Files.newOutputStream(Path.of(answer))) {
        insides.store(out, null);
      }
    }
  }

  private static void pack(Path jar) throws IOException {
    String name = Agent.class.getName();
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Agent-Class", name);
    String file = name.replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream code = WorkerInsides.class.getResourceAsStream("/" + file)) {
      out.putNextEntry(new JarEntry(file));
      code.transferTo(out);
    }
  }
}
