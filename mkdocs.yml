site_name: Groundswell
site_description: How fragile is this result once voters influence each other?
strict: true
use_directory_urls: false  # so that the pages open from a disk
hooks: [tools/manual/hooks.py]
watch: [src, README.md, CONTRIBUTING.md]

theme:
  name: material
  font: false  # no page asks any host for anything
  icon: {logo: material/waves}
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: teal
      toggle: {icon: material/weather-night, name: Dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: teal
      toggle: {icon: material/weather-sunny, name: Light mode}
extra_css: [assets/manual.css]
extra:
  generator: false
  polyfills: [assets/iframe-worker.js]  # in place of the one that the offline plugin would download

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            extensions: [tools/manual/signatures.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: [to_frame, plot]
            members_order: source
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - tables
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.highlight
  - pymdownx.superfences

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

# The hooks make index.md, contributing.md and the tutorials' pages.
nav:
  - Home: index.md
  - Tutorials:
      - For a researcher: tutorials/researcher.md
      - For an auditor: tutorials/auditor.md
  - Guides:
      - Finding a campaign: guides/campaigns.md
      - Plans that survive chance: guides/chance.md
      - How close was it?: guides/how-close.md
      - Hard proofs: guides/hard-proofs.md
      - Groups and networks: guides/scenario-guide.md
      - Reports and notebooks: guides/report.md
      - Sweeps: guides/sweeps.md
      - From Python: guides/python.md
      - Adding your own: guides/extending.md
  - Reference:
      - Commands: reference/commands.md
      - Python API: reference/api.md
      - Rules, actions, schedules: reference/rules.md
      - Ballot files: reference/formats.md
      - Scenarios: reference/scenarios.md
      - JSON: reference/json.md
      - Certificates: reference/certificates.md
      - Limits: reference/limits.md
  - How it works:
      - The model: how-it-works/model.md
      - The method: how-it-works/method.md
      - Finding plans: how-it-works/search.md
      - Integer programs: how-it-works/integer-programs.md
      - Presburger arithmetic: how-it-works/presburger.md
      - The paper: how-it-works/paper.md
      - The paper's study: how-it-works/study.md
      - Real elections: how-it-works/real-elections.md
      - Benchmarks: how-it-works/benchmarks.md
      - Architecture: how-it-works/architecture.md
      - Contributing: contributing.md
