# Installing and packaging. The Makefile includes this.

PREFIX ?= /usr/local
ROOT = $(DESTDIR)$(PREFIX)
RELEASE := qxsort-$(VERSION)

# Each is SOURCE:PLACE, the place being below the prefix.
PROGRAMS := $(BUILD)/qxsort:bin/qxsort scripts/qxsort-cluster:bin/qxsort-cluster scripts/cluster/job:share/qxsort/job
DATA := $(foreach file,$(wildcard scripts/cluster/*.bash),$(file):share/qxsort/$(notdir $(file))) \
        man/qxsort.1:share/man/man1/qxsort.1 \
        man/qxsort-cluster.1:share/man/man1/qxsort-cluster.1 \
        man/quickxsort.7:share/man/man7/quickxsort.7 \
        scripts/completions/qxsort.bash:share/bash-completion/completions/qxsort \
        scripts/completions/qxsort.fish:share/fish/vendor_completions.d/qxsort.fish \
        scripts/completions/qxsort.zsh:share/zsh/$(or $(ZSH_FUNCTIONS),site-functions)/_qxsort

.PHONY: install uninstall dist deb distcheck

install: $(BUILD)/qxsort
	for pair in $(PROGRAMS); do install -Dm755 "$${pair%:*}" "$(ROOT)/$${pair#*:}" || exit; done
	for pair in $(DATA); do install -Dm644 "$${pair%:*}" "$(ROOT)/$${pair#*:}" || exit; done
	install -d "$(ROOT)/libexec/qxsort"
	ln -sf ../../bin/qxsort "$(ROOT)/libexec/qxsort/sort"

uninstall:
	for pair in $(PROGRAMS) $(DATA) :libexec/qxsort/sort; do rm -f "$(ROOT)/$${pair#*:}" || exit; done
	for own in libexec share; do [ ! -d "$(ROOT)/$$own/qxsort" ] || rmdir "$(ROOT)/$$own/qxsort" || exit; done

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(RELEASE).tar.gz --transform='s,^,$(RELEASE)/,' --sort=name --owner=0 --group=0 \
	    --exclude=__pycache__ Makefile README.md src man scripts tests .ci .clang-* .flake8 .gitignore

deb: $(BUILD)/qxsort
	$(RM) -r $(BUILD)/deb
	$(MAKE) install DESTDIR=$(BUILD)/deb PREFIX=/usr ZSH_FUNCTIONS=vendor-completions
	scripts/make-deb $(BUILD)/deb $(VERSION) $(BUILD)

distcheck: dist deb
	scripts/distcheck $(BUILD)/$(RELEASE).tar.gz $(BUILD)/qxsort_$(VERSION)_*.deb
