package org.refrain.appliance.port;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;
import org.refrain.appliance.linux.Libpcap;
import org.refrain.appliance.linux.NativeBuffer;

class PcapHandlesTest {
    @Test
    void addressIsThatOfTheHandleThatLibpcapKnows() throws PcapNativeException {
        Libpcap.load();
        try (PcapHandle handle = Pcaps.openDead(DataLinkType.EN10MB, 1500);
                NativeBuffer stats = NativeBuffer.zeroed(16)) {
            long address = PcapHandles.nativeAddress(handle);

            assertThat(Libpcap.stats(address, stats.address())).isNegative();
            assertThat(Libpcap.geterr(address)).contains("pcap_open_dead");
        }
    }
}
