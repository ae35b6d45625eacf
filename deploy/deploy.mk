# Installing and packaging. docs/deployment.md describes these targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
# The program looks in /etc by default, so an installation for the whole system uses that.
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),/etc,$(PREFIX)/etc)
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
# The man page is made from the program's --help. In a cross-build, this runs it: qemu-arm, say.
EMULATOR ?=

# Each is installed at the path that it has here, so that the links between them hold.
MANUAL := $(wildcard *.md) LICENSE docs deploy/examples deploy/sicp2mqtt.yaml

CONFIGDIR = $(SYSCONFDIR)/sicp2mqtt
INSTALLED_CONFIG = $(DESTDIR)$(CONFIGDIR)/sicp2mqtt.yaml
INSTALLED_DOCS = $(DESTDIR)$(DATADIR)/doc/sicp2mqtt
INSTALLED_PROGRAM = $(DESTDIR)$(BINDIR)/sicp2mqtt
INSTALLED_MANUAL = $(DESTDIR)$(DATADIR)/man/man1/sicp2mqtt.1
INSTALLED_COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/sicp2mqtt
INSTALLED_UNIT = $(DESTDIR)$(UNITDIR)/sicp2mqtt.service
INSTALLED_SYSUSERS = $(DESTDIR)$(SYSUSERSDIR)/sicp2mqtt.conf

# Only an installation into the running system makes the service's user. Its group gets the
# configuration's folder, and by the set-group-ID bit every password or key that is put there.
MAKES_USER = $(if $(DESTDIR),,$(and $(filter /etc,$(SYSCONFDIR)),$(shell command -v systemd-sysusers)))

# $(call install_template,SOURCE,TARGET)
install_template = install -D -m 644 $(1) "$(2)" && sed -i -e 's|@VERSION@|$(VERSION)|g' \
    -e 's|@BINDIR@|$(BINDIR)|g' -e 's|@CONFIGDIR@|$(CONFIGDIR)|g' -e 's|@DATADIR@|$(DATADIR)|g' "$(2)"

# $(call copy_sources,FOLDER): all that `make` and `make install` need.
copy_sources = mkdir -p $(1) && tar -c --exclude=__pycache__ \
    Makefile $(filter-out deploy/%,$(MANUAL)) base codec bridge mappings tools deploy | tar -x -C $(1)

DEB_STAGE := $(BUILD)/deb/work/sicp2mqtt
ADDON := $(BUILD)/addon/sicp2mqtt

.PHONY: install uninstall deb addon

install: $(PROGRAM) $(BUILD)/sicp2mqtt.1.in
	install -D -m 755 $(PROGRAM) "$(INSTALLED_PROGRAM)"
	install -D -m 644 deploy/sicp2mqtt.bash "$(INSTALLED_COMPLETION)"
	install -D -m 644 deploy/systemd/sysusers.conf "$(INSTALLED_SYSUSERS)"
	@$(call install_template,deploy/systemd/sicp2mqtt.service.in,$(INSTALLED_UNIT))
	@$(call install_template,$(BUILD)/sicp2mqtt.1.in,$(INSTALLED_MANUAL))
	@find $(MANUAL) -type f -exec install -D -m 644 {} "$(INSTALLED_DOCS)/{}" ';'
	install -D -m 644 deploy/sicp2mqtt.yaml "$(INSTALLED_DOCS)/examples/sicp2mqtt.yaml"
	$(if $(MAKES_USER),systemd-sysusers "$(INSTALLED_SYSUSERS)")
	@if [ -e "$(INSTALLED_CONFIG)" ] || [ -L "$(INSTALLED_CONFIG)" ]; then \
	    echo "Keeping $(INSTALLED_CONFIG)"; \
	else \
	    install -d $(if $(MAKES_USER),-m 2750 -g sicp2mqtt) "$(DESTDIR)$(CONFIGDIR)" && \
	    install -v -m 640 deploy/sicp2mqtt.yaml "$(INSTALLED_CONFIG)"; \
	fi

$(BUILD)/sicp2mqtt.1.in: deploy/man/sicp2mqtt.1.in deploy/man/describe-commands $(PROGRAM)
	@mkdir -p $(@D)
	deploy/man/describe-commands $(EMULATOR) $(PROGRAM) >$@.commands
	@sed -e '/^@COMMANDS@$$/{r $@.commands' -e 'd}' $< >$@

# The configuration goes only if it is still the example. The user stays, since files may be its own.
uninstall:
	rm -f "$(INSTALLED_PROGRAM)" "$(INSTALLED_MANUAL)" "$(INSTALLED_COMPLETION)" \
	    "$(INSTALLED_UNIT)" "$(INSTALLED_SYSUSERS)"
	@if cmp -s "$(INSTALLED_DOCS)/examples/sicp2mqtt.yaml" "$(INSTALLED_CONFIG)"; then \
	    rm -v "$(INSTALLED_CONFIG)" && rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(CONFIGDIR)"; \
	elif [ -e "$(INSTALLED_CONFIG)" ]; then \
	    echo "Keeping $(INSTALLED_CONFIG)"; \
	fi
	rm -rf "$(INSTALLED_DOCS)"

# debhelper builds a copy of the tree with Debian's own flags, and with none of this make's variables.
deb:
	@tools/need-packages build deb
	rm -rf $(BUILD)/deb
	@$(call copy_sources,$(DEB_STAGE))
	cp -r deploy/debian $(DEB_STAGE)/debian
	deploy/debian/complete $(DEB_STAGE) $(VERSION)
	cd $(DEB_STAGE) && env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u DESTDIR \
	    dpkg-buildpackage --build=binary --no-sign
	cp -v $(BUILD)/deb/work/sicp2mqtt_*.deb $(BUILD)/

# The Home Assistant app as a folder, for a machine that cannot reach this repository by a URL.
addon:
	rm -rf $(ADDON)
	@$(call copy_sources,$(ADDON))
	cp -r config.yaml Dockerfile .dockerignore icon.png logo.png translations $(ADDON)
	@echo "Copy $(ADDON) into Home Assistant's local_apps folder."
