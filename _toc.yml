format: jb-book
root: chapters/welcome.ipynb
defaults:
  titlesonly: false
parts:
  - caption: Models
    numbered: 2
    chapters:
      - file: chapters/01-dependence.ipynb
      - file: chapters/02-arma-models.ipynb
      - file: chapters/03-invertibility.ipynb
  - caption: Forecasting
    numbered: 2
    chapters:
      - file: chapters/04-forecasting-arma.ipynb
      - file: chapters/05-forecasting-arima.ipynb
  - caption: Fitting
    numbered: 2
    chapters:
      - file: chapters/06-preliminary-estimation.ipynb
      - file: chapters/07-likelihood.ipynb
      - file: chapters/08-diagnostics.ipynb
      - file: chapters/09-building-a-model.ipynb
  - caption: Frequency and components
    numbered: 2
    chapters:
      - file: chapters/10-spectrum.ipynb
      - file: chapters/11-transfer-functions.ipynb
      - file: chapters/12-decomposition.ipynb
  - caption: Beyond one ARIMA model
    numbered: 2
    chapters:
      - file: chapters/13-smoothing.ipynb
      - file: chapters/14-two-series.ipynb
      - file: chapters/15-changing-variance.ipynb
      - file: chapters/16-series-as-they-come.ipynb
  - caption: Appendices
    chapters:
      - file: chapters/progress.md
      - file: chapters/your-own-data.ipynb
      - file: chapters/playground.ipynb
      - file: chapters/other-tools.ipynb
      - file: chapters/glossary.md
      - file: chapters/data-sets.ipynb
      - file: chapters/reference.md
      - file: chapters/reading-the-library.md
      - file: chapters/further-reading.md
      - file: chapters/teaching.md
      - file: chapters/own-problems.ipynb
