package io.chipstream.jobs.sink;

import java.io.Serializable;
import java.util.Map;

/**
 * What a sink must know of its topic.
 *
 * @param partitions how many it had at submission. A key keeps to its one of these even if the
 *     topic gains more, so that its records stay in order
 * @param fieldBytes the most bytes that a record's one large field may have
 * @param schemaId the registry's id of its records' schema, if they are framed for one
 * @param places the partitions of those keys that do not go by their hash
 */
public record TopicFit(
    String name, int partitions, int fieldBytes, int schemaId, Map<String, Integer> places)
    implements Serializable {}
