package org.refrain.analyzer.link;

import org.refrain.common.Internal;
import org.refrain.common.settings.Encoding;

/** What both simulated boxes are told. */
@Internal
public record BoxSetup(Encoding encoding, long dictionaryBytes, int protocol, int mtu) {}
