package io.chipstream.scenario;

/**
 * The links to one receiver that {@code min_gain_db} left out.
 *
 * @param powerDbm what they would bring together, each at its best place and in its strongest slot
 */
public record DroppedLinks(String receiver, int count, double powerDbm) {}
