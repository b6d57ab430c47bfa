package io.chipstream.operators;

import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What every operator is given: the scenario, and how its receivers are shared out. It travels as
 * the scenario's text, which each JVM reads once.
 */
public final class RunPlan implements Serializable {
  private static final Map<String, WeakReference<Scenario>> READ = new WeakHashMap<>();

  private final String scenarioText;
  private final int groupCount;
  private transient @Nullable Scenario scenario;
  private transient @Nullable List<ReceiverGroup> groups;

  public RunPlan(Scenario scenario, int groupCount) {
    this.scenarioText = scenario.text();
    this.groupCount = groupCount;
    this.scenario = scenario;
    synchronized (READ) {
      READ.put(scenarioText, new WeakReference<>(scenario));
    }
  }

  public String scenarioText() {
    return scenarioText;
  }

  public Scenario scenario() {
    if (scenario == null) {
      scenario = read(scenarioText);
    }
    return scenario;
  }

  public int groupCount() {
    return groupCount;
  }

  public List<ReceiverGroup> groups() {
    if (groups == null) {
      groups = ReceiverGroup.share(scenario(), groupCount);
    }
    return groups;
  }

  private static Scenario read(String text) {
    synchronized (READ) {
      WeakReference<Scenario> known = READ.get(text);
      Scenario scenario = known == null ? null : known.get();
      if (scenario == null) {
        scenario = ScenarioReader.parse(text);
        READ.put(text, new WeakReference<>(scenario));
      }
      return scenario;
    }
  }
}
