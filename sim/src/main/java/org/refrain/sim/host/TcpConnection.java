package org.refrain.sim.host;

/** Both ends of a TCP connection. Each counts its stream from 0, where the SYN is; the FIN takes a place too. */
record TcpConnection(TcpEndpoint client, TcpEndpoint server) {
    private static final int SERVER_PORT = 80;

    /** Sends the SYN. Each end knows the other's content, in order to check what arrives. */
    static TcpConnection open(Route route, Content fromClient, Content fromServer) {
        int port = route.testbed.nextPort();
        TcpEndpoint client = new TcpEndpoint(route, port, SERVER_PORT, fromClient, fromServer);
        TcpEndpoint server = new TcpEndpoint(route.reversed(), SERVER_PORT, port, fromServer, fromClient);
        Runnable releaseIfOver = () -> {
            if (client.sender.isFinished() && server.sender.isFinished()) {
                route.testbed.release(port);
            }
        };
        client.listen(releaseIfOver);
        server.listen(releaseIfOver);
        client.sender.open();
        return new TcpConnection(client, server);
    }
}
