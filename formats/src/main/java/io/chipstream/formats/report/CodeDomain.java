package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Arrival;
import io.chipstream.studies.page.Figures;
import java.util.stream.IntStream;

/**
 * The power on each of the 16 codes c(16, k) in each slot's data fields, under one cell's
 * scrambling code. A code with a lower spreading factor shows on its descendants, and the 16 add up
 * to the fields' power.
 */
final class CodeDomain {
  private static final int CODES = OvsfCode.MAX_SPREADING_FACTOR;

  private CodeDomain() {}

  static ObjectNode of(FrameChips chips, Arrival arrival) {
    TransmitterSetup from = arrival.from().at(chips.frame());
    FrameStructure structure = from.cell().air().frame();
    ObjectNode node = Figures.object().put("of", from.id());
    ArrayNode slots = node.put("cell_parameter", from.cell().cellParameter()).putArray("slots");
    for (int slot = 0; slot < structure.slots(); slot++) {
      ObjectNode entry = slots.addObject();
      ArrayNode channels = entry.putArray("channels");
      BurstType type = structure.defaultBurstType();
      for (ChannelSetup channel : from.channels()) {
        if (channel.physical().slots().contains(slot)
            && channel.allocation().includes(chips.frame())
            && from.isOn(channel, chips.frame())) {
          type = channel.physical().burstType();
          channels.add(expected(channel, Decibels.fromPower(arrival.gain(from.beams(channel)))));
        }
      }
      entry.set("dbm", Figures.dbm(measure(chips, from.cell(), slot, type)));
    }
    return node;
  }

  /** The codes that a channel covers, and what the scenario implies for each when it sends. */
  private static ObjectNode expected(ChannelSetup channel, double gainDb) {
    PhysicalChannel physical = channel.physical();
    int width = CODES / physical.spreadingFactor();
    ObjectNode node = Figures.object().put("id", channel.id());
    ArrayNode codes = node.putArray("codes");
    for (int number : physical.codes()) {
      int first = new OvsfCode(physical.spreadingFactor(), number).firstDescendant();
      IntStream.range(first, first + width).forEach(codes::add);
    }
    return node.set("dbm", Figures.level(physical.powerDbm() + gainDb - Decibels.fromPower(width)));
  }

  private static double[] measure(FrameChips chips, CellSetup cell, int slot, BurstType type) {
    FrameStructure structure = cell.air().frame();
    ComplexBuffer scrambling = cell.scrambling(chips.frame(), CODES);
    int symbols = structure.subframes() * (type.fieldChips(0) + type.fieldChips(1)) / CODES;
    double[] power = new double[CODES];
    for (int k = 0; k < CODES; k++) {
      ComplexBuffer code = spreading(scrambling, new OvsfCode(CODES, k + 1));
      for (int subframe = 0; subframe < structure.subframes(); subframe++) {
        for (int field = 0; field < 2; field++) {
          int start = structure.slotStart(subframe, slot) + type.fieldStart(field);
          for (int n = start; n < start + type.fieldChips(field); n += CODES) {
            power[k] += symbolPower(chips.chips(), n, code) / symbols;
          }
        }
      }
    }
    return power;
  }

  private static ComplexBuffer spreading(ComplexBuffer scrambling, OvsfCode code) {
    ComplexBuffer product = scrambling.copy();
    for (int i = 0; i < CODES; i++) {
      product.re()[i] *= (float) code.chip(i);
      product.im()[i] *= (float) code.chip(i);
    }
    return product;
  }

  private static double symbolPower(ComplexBuffer chips, int start, ComplexBuffer code) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < CODES; i++) {
      re += chips.re()[start + i] * code.re()[i] + chips.im()[start + i] * code.im()[i];
      im += chips.im()[start + i] * code.re()[i] - chips.re()[start + i] * code.im()[i];
    }
    return (re * re + im * im) / (CODES * CODES);
  }
}
