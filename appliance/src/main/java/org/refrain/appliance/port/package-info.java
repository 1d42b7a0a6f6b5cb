/** One Ethernet port: frames in through pcap, with offload work finished, and frames out in batches. */
@NullMarked
package org.refrain.appliance.port;

import org.jspecify.annotations.NullMarked;
