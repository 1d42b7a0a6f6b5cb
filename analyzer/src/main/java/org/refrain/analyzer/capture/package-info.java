/** Reads pcap and pcapng files as a stream of Ethernet frames, without libpcap. */
@NullMarked
package org.refrain.analyzer.capture;

import org.jspecify.annotations.NullMarked;
