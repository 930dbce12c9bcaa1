version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocognit
    - gocritic
    - intrange
    - nilerr
    - noctx
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    # The design: imports point one way, web → jobs → store → model → solver.
    # A rule with an allow list refuses every other package.
    depguard:
      rules:
        solver:
          files: ["**/internal/solver/**", "!$test"]
          allow: [$gostd, energygen/internal/solver, energygen/internal/english, energygen/internal/parallel, energygen/internal/memory/hugepage]
        model:
          files: ["**/internal/model/**"]
          allow: [$gostd, energygen/internal/model$, energygen/internal/solver]
        store:
          files: ["**/internal/store/**", "!$test"]
          list-mode: lax
          allow: [energygen/internal/store, energygen/internal/model, energygen/internal/solver, energygen/internal/memory, energygen/migrations]
          deny:
            - {pkg: energygen, desc: store turns the model into SQL and knows nothing above it}
        format:
          files: ["**/internal/format/**", "!$test"]
          deny:
            - {pkg: energygen/internal/solver/average, desc: an average is written by package web}
            - {pkg: energygen/internal/store, desc: the readers serve solve and judge too}
            - {pkg: energygen/internal/jobs, desc: the readers serve solve and judge too}
        archive:
          files: ["**/internal/format/archive/**", "!$test"]
          list-mode: lax
          allow: [energygen/internal/format/packing]
          deny:
            - {pkg: energygen/internal/format, desc: archive knows nothing of what its files hold}
        below-web:
          files: ["**/internal/**", "!**/internal/web/**", "!$test"]
          deny:
            - {pkg: energygen/internal/web, desc: only the command imports the server}
            - {pkg: energygen/views, desc: only package web draws pages}
        views:
          files: ["**/views/**", "!$test"]
          deny:
            - {pkg: energygen/internal/store, desc: views draw what they are handed}
            - {pkg: energygen/internal/jobs, desc: views draw what they are handed}
            - {pkg: energygen/internal/web, desc: views draw what they are handed}
        server-runs-no-programs:
          files: ["$all", "!$test", "!**/cmd/judge/**", "!**/internal/judge/*.go", "!**/internal/judge/runner/**", "!**/internal/judge/class/**", "!**/internal/harness/**", "!**/bench/**", "!**/release/**"]
          deny:
            - {pkg: energygen/internal/judge$, desc: the server never links the code that runs people's programs}
            - {pkg: energygen/internal/judge/class, desc: the server never links the code that runs people's programs}
            - {pkg: energygen/internal/judge/runner, desc: the server never links the code that runs people's programs}
            - {pkg: energygen/internal/harness, desc: it starts programs and is for tests}
            - {pkg: os/exec, desc: the server runs no programs}
    errcheck:
      # Each of these only lets go of something that was read, or is thrown away.
      exclude-functions:
        - (io.Closer).Close
        - (io.ReadCloser).Close
        - (*os.File).Close
        - (net.Conn).Close
        - (net.Listener).Close
        - (*net.TCPListener).Close
        - (*database/sql.DB).Close
        - (*database/sql.Rows).Close
        - os.RemoveAll
    exhaustive:
      default-signifies-exhaustive: true
  exclusions:
    generated: disable # so that depguard sees what templates import
    rules:
      - path: _templ\.go$
        linters: [errcheck, exhaustive, gocognit, gocritic, ineffassign, revive, staticcheck, unparam, unconvert, wastedassign, intrange, errorlint, nilerr]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
