package org.refrain.sim.host;

import java.time.Duration;

/** Fetches one page at a fixed interval, each time over a new TCP connection. A delay runs from SYN to the last byte. */
public final class Requests {
    private final Route route;
    private final byte[] request;
    private final byte[] response;
    private final Delays delays;
    private final Metronome metronome;

    /** The route leads from the client to the server. */
    public Requests(Route route, byte[] request, byte[] response, Duration interval) {
        this.route = route;
        this.request = request.clone();
        this.response = response.clone();
        delays = new Delays(route.timers());
        metronome = new Metronome(route.timers(), interval, this::fetch);
    }

    public Delays delays() {
        return delays;
    }

    public void stop() {
        metronome.stop();
    }

    private void fetch() {
        int number = delays.onSent();
        TcpConnection connection = TcpConnection.open(route, Content.repeating(request), Content.repeating(response));
        TcpEndpoint client = connection.client();
        TcpEndpoint server = connection.server();
        server.onData(received -> {
            if (received == request.length) {
                server.sender.write(response.length);
            }
        });
        client.onData(received -> {
            if (received == response.length) {
                delays.onArrived(number);
                client.sender.close();
            }
        });
        client.sender.write(request.length);
    }
}
