// Runs mochi-mqtt on the loopback ports that are named on the command line.
package main

import (
	"fmt"
	"log"
	"log/slog"
	"os"

	mqtt "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/hooks/auth"
	"github.com/mochi-mqtt/server/v2/listeners"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	server := mqtt.New(&mqtt.Options{Logger: slog.New(slog.NewTextHandler(os.Stderr, nil))})
	check(server.AddHook(new(auth.AllowHook), nil))
	for _, port := range os.Args[1:] {
		check(server.AddListener(listeners.NewTCP(listeners.Config{ID: port, Address: "127.0.0.1:" + port})))
	}
	check(server.Serve())
	fmt.Fprintln(os.Stderr, "ready")
	select {}
}
