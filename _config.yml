# Jupyter Book settings. docs/publishing.md explains the ones that a teacher may want to change.
title: A First Course in Time Series
author: The tsbook authors
only_build_toc_files: true
exclude_patterns: [".*", benchmarks, binder, data, dist, docs, tests, tsbook, tsbook_tools]

# The address of the book on GitHub, for Binder. Left empty, it is taken from the
# publishing workflow or from the git remote.
repository:
  url: ""
launch_buttons:
  binderhub_url: https://mybinder.org

# The build shows the outputs stored in the notebooks; `tsbook refresh` renews them.
# A Markdown page can store none, so its {code-cell}s are run.
execute:
  execute_notebooks: auto
  exclude_patterns: ["*.ipynb"]
  timeout: 300
  show_tb: true
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, html_image, linkify, substitution]

latex:
  use_jupyterbook_latex: false

sphinx:
  extra_extensions: []
  config:
    extensions:
      [myst_nb, jupyter_book, sphinx_comments, sphinx_external_toc, sphinx.ext.githubpages, tsbook_tools.site.extension]
    # Where the full book is published. In a shortened one, links to what is left out then lead there.
    tsbook_full_book: ""
    language: en
    html_theme: tsbook
    html_theme_options: {}
    html_use_index: false
    html_permalinks_icon: "#"
    html_secnumber_suffix: "\u2002"
    html_scaled_image_link: false
    numfig_format: {figure: "Figure %s"}
    myst_heading_anchors: 4
    myst_dmath_double_inline: true
    nb_render_markdown_format: myst
    # A widget's own view would hide an explorer, and call on a CDN.
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    nb_ipywidgets_js: {}
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    mathjax3_config:
      # Without `noundefined`, a misspelt command fails the build.
      tex:
        packages: {"[-]": [noundefined]}
      chtml: {matchFontHeight: false, scale: 1.04}
