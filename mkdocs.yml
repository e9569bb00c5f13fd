site_name: fibdoc
site_description: How linear algebra computes Fibonacci numbers, with every equation proved.
site_url: !ENV [SITE_URL, null]

theme:
  name: material
  custom_dir: theme
  font: false # web fonts would be an outside request
  icon:
    logo: material/matrix
  favicon: assets/icon.svg
  features:
    - content.code.copy
    - navigation.footer
    - navigation.instant # keeps one engine across pages; it needs site_url
    - navigation.sections
    - search.highlight
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: black
      toggle: { icon: material/weather-night, name: Switch to dark mode }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: black
      toggle: { icon: material/weather-sunny, name: Switch to light mode }

extra_css: [assets/fibdoc/maths.css, assets/site.css]
extra_javascript:
  - { path: assets/site.js, type: module }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_section_style: list
            heading_level: 3
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: false
            show_bases: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
  - fibdoc # checks links, and keeps the server running. Zensical ignores it

markdown_extensions:
  - admonition
  - attr_list
  - fibdoc: # runs the pages' code, typesets the maths and stops a broken build
      prove: true
      solver: true
      doctests: true
      eigen_colours: true
      no_raw_markup: true
      self_contained: true
  - md_in_html
  - pymdownx.blocks.caption
  - pymdownx.details
  - pymdownx.highlight: { pygments_lang_class: true }
  - pymdownx.superfences
  - smarty
  - toc: { permalink: true, toc_depth: 3 }

watch: [fibdoc]

nav:
  - Home: index.md
  - Solve: solve/index.md
  - Practice: practice.md
  - The lesson:
      - lesson/matrix.md
      - lesson/why.md
      - lesson/eigenvalues.md
      - lesson/diagonalising.md
      - lesson/solving.md
      - lesson/computing.md
  - Going further:
      - further/doubling.md
      - further/identities.md
      - further/modular.md
      - further/characteristic.md
      - further/explorer.md
  - Other recurrences:
      - solve/notation.md
      - solve/pell.md
      - solve/hanoi.md
      - solve/repeated-root.md
      - solve/rotation.md
      - solve/tribonacci.md
      - solve/loan.md
      - solve/general.md
      - solve/ruin.md
      - solve/loan-in-letters.md
      - solve/matrix.md
      - solve/markov.md
      - solve/populations.md
  - The library:
      - library/guide.md
      - library/reference.md
      - library/limits.md
      - library/performance.md
  - The project:
      - project/own-site.md
      - project/publishing.md
      - project/architecture.md
