package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.scenario.geometry.Position;

/**
 * A layout's user that found no free code, and so is not on the air.
 *
 * @param id the one that its receiver and terminal would have had
 * @param cell its best cell
 * @param positionM where it stands
 */
@Offered
public record BlockedUser(String id, String cell, Position positionM) {}
