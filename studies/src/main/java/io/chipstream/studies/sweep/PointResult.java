package io.chipstream.studies.sweep;

import io.chipstream.studies.channels.ChannelRow;
import java.util.List;

/**
 * A finished point, as its file holds it.
 *
 * @param blocked how many of its users found no code
 */
public record PointResult(long seed, long frames, int blocked, List<ChannelRow> rows) {}
