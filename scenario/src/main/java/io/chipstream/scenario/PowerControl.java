package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.receiver.DecodeSetup;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Settles the users' powers before a run. Each in turn takes what meets its target against the
 * others as they stand, which from zero rises to the least powers that meet them all (Foschini and
 * Miljanic, 1993).
 */
final class PowerControl {
  private static final int MOST_ROUNDS = 10_000;

  /** It stops once no power rises by more than this share in a round. */
  private static final double SETTLED = 1e-5;

  private static final double LEAST_DBM = -300;

  /** One user's channel in one direction, and the power of each of its codes. */
  private static final class Loop {
    final User.Call call;
    final Receiver receiver;
    final List<Loop> others = new ArrayList<>();

    /** For each of the others, the milliwatts that this one needs for each of theirs. */
    final List<Double> needs = new ArrayList<>();

    /** Those that it needs against the noise, and all whose power is fixed. */
    double leastMilliwatts;

    double milliwatts;

    Loop(User.Call call, Receiver receiver) {
      this.call = call;
      this.receiver = receiver;
    }

    double listedMilliwatts() {
      return Decibels.toPower(call.channel().powerDbm().orElseThrow());
    }

    /** Returns whether it is still rising. */
    boolean step() {
      double needed = leastMilliwatts;
      for (int i = 0; i < others.size(); i++) {
        needed += needs.get(i) * others.get(i).milliwatts;
      }
      double before = milliwatts;
      double most = Decibels.toPower(call.maxPowerDbm());
      // A need that is not a number comes of no link, or of an emitter whose power is not known.
      milliwatts = needed < most ? needed : most;
      return milliwatts > before * (1 + SETTLED);
    }
  }

  /** By the ids of their transmitter and channel. */
  private final Map<List<String>, Loop> loops = new LinkedHashMap<>();

  private PowerControl() {}

  /** The users of a scenario that was read with them, at the powers that their targets give. */
  static List<User> settle(Scenario scenario, List<User> users) {
    PowerControl control = new PowerControl();
    for (User user : users) {
      user.down().ifPresent(call -> control.add(user.cell(), call, scenario.receiver(user.id())));
      user.up().ifPresent(call -> control.add(user.id(), call, scenario.receiver(user.cell())));
    }
    Levels levels = new Levels(scenario, 0, 1, channel -> 0);
    control.loops.forEach((ids, loop) -> control.couple(ids.get(0), loop, levels));
    boolean rising = true;
    for (int round = 0; rising && round < MOST_ROUNDS; round++) {
      rising = false;
      for (Loop loop : control.loops.values()) {
        rising |= loop.step();
      }
    }
    return users.stream()
        .map(
            user ->
                user.with(
                    user.down().map(call -> control.settled(user.cell(), call)),
                    user.up().map(call -> control.settled(user.id(), call))))
        .toList();
  }

  private void add(String sender, User.Call call, Receiver receiver) {
    if (call.targetSinrDb().isPresent()) {
      loops.put(List.of(sender, call.channel().id()), new Loop(call, receiver));
    }
  }

  private void couple(String sender, Loop loop, Levels levels) {
    DecodeSetup setup =
        loop.receiver.decode().stream()
            .filter(each -> each.transmitter().id().equals(sender))
            .findAny()
            .orElseThrow();
    Map<List<String>, Double> interferers = new LinkedHashMap<>();
    Levels.Heard heard = levels.of(loop.receiver, setup, interferers);
    double needed =
        Decibels.toPower(loop.call.targetSinrDb().orElseThrow())
            * loop.listedMilliwatts()
            / heard.signal();
    loop.leastMilliwatts = needed * heard.noise();
    interferers.forEach(
        (ids, milliwatts) -> {
          Loop other = loops.get(ids);
          if (other == null) {
            loop.leastMilliwatts += needed * milliwatts;
          } else {
            loop.others.add(other);
            loop.needs.add(needed * milliwatts / other.listedMilliwatts());
          }
        });
  }

  private User.Call settled(String sender, User.Call call) {
    Loop loop = loops.get(List.of(sender, call.channel().id()));
    if (loop == null) {
      return call;
    }
    double dbm = Math.rint(100 * Decibels.fromPower(loop.milliwatts)) / 100 + 0.0;
    return call.withPowerDbm(Math.max(LEAST_DBM, Math.min(call.maxPowerDbm(), dbm)));
  }
}
