package org.refrain.node;

import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.wan.WanMeter;

/**
 * What a node needs from the program that runs it.
 *
 * @param outboundDictionary asked once, and only if the role compresses; the node closes what it gets
 * @param inboundDictionary likewise, if the role decompresses
 * @param random unpredictable, unless this is a simulation
 * @param background takes training and indexing
 */
public record Surroundings(
        FrameSink lan,
        WanMeter wan,
        Supplier<Dictionary> outboundDictionary,
        Supplier<Dictionary> inboundDictionary,
        RandomGenerator random,
        Executor background) {}
