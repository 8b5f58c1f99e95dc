site_name: bbob-emo
site_description: Benchmarking of evolutionary multi-objective optimisers on COCO
use_directory_urls: false # so that the built pages open from disk
hooks: [scripts/site_hooks.py] # adds the README, the other files outside docs/, and the pages under reference/
watch: [README.md, CHANGELOG.md, CONTRIBUTING.md, examples]

theme:
  name: material
  font: false # web fonts would come from another host
  features: [navigation.sections, navigation.footer, content.code.copy, toc.follow]
  palette:
    primary: blue grey
    accent: blue
extra_css: [site.css]

nav:
  - Start:
      - Overview: README.md
      - Tutorial: tutorial.md
      - Concepts: concepts.md
      - Examples: examples/README.md
  - Benchmark:
      - Campaigns: campaigns.md
      - Your own solver: own-solver.md
      - Your own problem: own-problem.md
      - Clusters: cluster.md
      - Your own COCO loop: observer.md
      - Importing and exporting: importing.md
  - Publish:
      - Reports: reports.md
      - What a report reads: report-input.md
      - How a report computes: report-methods.md
      - Reference values: reference-values.md
      - A workshop paper: workshop.md
  - Solve:
      - minimize: minimize.md
      - HYBRID: hybrid.md
      - HYBRID with three objectives and more: hybrid-many.md
  - Evidence:
      - Reproducing the papers: reproduction.md
      - The rivals: rivals.md
      - Speed: speed.md
  - Look up:
      - Algorithms: algorithms.md
      - Suites: suites.md
      - Python API:
          - Overview: api.md
          - bbob_emo: reference/bbob_emo.md
          - bbob_emo.plots: reference/bbob_emo.plots.md
          - bbob_emo.parts: reference/bbob_emo.parts.md
      - Campaign folders: campaign-format.md
      - Logs: log-format.md
      - Changelog: CHANGELOG.md
  - Develop:
      - Contributing: CONTRIBUTING.md
      - Architecture: architecture.md

not_in_nav: |
  /examples/*.py.md
  /LICENSE.md
  /CITATION.cff.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}} # the same anchors as on GitHub
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            preload_modules: [suites, postprocess]
            filters: ["!^_", "^__call__$"]
            extensions: ["scripts/site_hooks.py:ShowDefaultValues"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_root_heading: true
            show_root_full_path: false
            show_bases: false
            show_source: false
