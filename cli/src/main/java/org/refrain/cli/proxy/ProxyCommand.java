package org.refrain.cli.proxy;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.refrain.cli.values.Converters;
import org.refrain.endhost.credentials.Credentials;
import org.refrain.endhost.daemon.ProxyDaemon;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "proxy",
        description = "Carry TCP connections between two hosts, with repeats removed before encryption.",
        subcommands = {ProxyCommand.Server.class, ProxyCommand.Client.class, ProxyCommand.MakeCredentials.class},
        footer = {
            "  # Make the credentials, then see how to run each end.",
            "  refrain proxy credentials keys",
            "  refrain proxy server --help",
            "  refrain proxy client --help"
        })
public final class ProxyCommand {
    private ProxyCommand() {}

    /** A command that runs one end of the proxy. */
    interface End extends Runnable {
        Reading<ProxyDaemon> read();
    }

    @Command(
            name = "server",
            description = "Accept proxy clients, and connect what they carry to one target.",
            footer = {
                "  refrain proxy server --listen 0.0.0.0:7000 --target 127.0.0.1:5432 \\",
                "      --credentials server.pem"
            })
    static final class Server implements End {
        @Option(
                names = "--listen",
                required = true,
                paramLabel = "HOST:PORT",
                converter = Converters.Address.class,
                description = "Where proxy clients connect.")
        private InetSocketAddress listen;

        @Option(
                names = "--target",
                required = true,
                paramLabel = "HOST:PORT",
                converter = Converters.RemoteAddress.class,
                description = "The service that every connection goes to.")
        private InetSocketAddress target;

        @Option(names = "--max-clients", paramLabel = "N", description = "Most clients at once (default: 16).")
        private int maxClients = 16;

        @Mixin
        private ProxyOptions options = new ProxyOptions();

        @Override
        public void run() {
            options.run(read());
        }

        @Override
        public Reading<ProxyDaemon> read() {
            return options.read(ProxyDaemon.server(options.settings(listen, target, maxClients)));
        }
    }

    @Command(
            name = "client",
            description = "Accept applications, and carry their connections to a proxy server.",
            footer = {
                "  refrain proxy client --listen 5432 --server db.example.com:7000 \\",
                "      --credentials client.pem"
            })
    static final class Client implements End {
        @Option(
                names = "--listen",
                required = true,
                paramLabel = "HOST:PORT",
                converter = Converters.Address.class,
                description = "Where applications connect. Whoever can reach it can reach the target.")
        private InetSocketAddress listen;

        @Option(
                names = "--server",
                required = true,
                paramLabel = "HOST:PORT",
                converter = Converters.RemoteAddress.class,
                description = "Where the proxy server listens.")
        private InetSocketAddress server;

        @Mixin
        private ProxyOptions options = new ProxyOptions();

        @Override
        public void run() {
            options.run(read());
        }

        @Override
        public Reading<ProxyDaemon> read() {
            return options.read(ProxyDaemon.client(options.settings(listen, server, 1)));
        }
    }

    @Command(
            name = "credentials",
            description = "Make server.pem and client.pem, by which the two ends know each other.",
            footer = "  refrain proxy credentials keys --clients 5")
    static final class MakeCredentials implements Runnable {
        @Parameters(paramLabel = "DIR", description = "The folder to write them to.")
        private Path folder;

        @Option(
                names = "--clients",
                paramLabel = "N",
                description = "Make client-1.pem to client-N.pem, so that each can be revoked alone.")
        private int clients = 1;

        @Override
        public void run() {
            Credentials.create(folder, clients).forEach(System.out::println);
        }
    }
}
