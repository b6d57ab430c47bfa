package io.chipstream.scenario;

import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;

/** Where blocks with one transmitter and channel id go, and the form that they must have. */
public record BlockPort(TransmitterSetup transmitter, ChannelSetup channel, BlockFormat format) {}
