/** The TeX around every export. It needs LaTeX alone; docs/export.md lists what a user may redefine. */

const STYLE = String.raw`
% How names and forms look. Change any of these with \renewcommand.
\providecommand\tftext[1]{\ifdefined\text\expandafter\text\else\expandafter\mbox\fi{\normalfont#1}}
\providecommand\tfconstant[1]{\tftext{\sffamily#1}}
\providecommand\tfletter[1]{#1}
\providecommand\tfvariable[1]{\tftext{\itshape#1\/}}
\providecommand\tfrulename[1]{\tftext{\footnotesize\scshape#1}}
\providecommand\tfblackboard[1]{\ensuremath{\ifdefined\mathbb\mathbb{#1}\else\mathbf{#1}\fi}}
\providecommand\tfspace{\tf@break{150}\mskip5mu\relax}
\providecommand\tfcomma{,\tf@break{50}\mskip3mu\relax}
\providecommand\tfsplit{\penalty990\relax}
\providecommand\tfgroup[1]{\tf@nest(#1\tf@unnest)}
\providecommand\tfinstance[2]{#1\tf@nest[#2\tf@unnest]}
\providecommand\tfbind[2]{#1.\tf@break{200}\mskip4mu\relax#2}
\providecommand\tftyping[2]{#1:\tf@break{250}#2}
\providecommand\tfentails[2]{#1\;\vdash\tf@break{0}\;#2}
\providecommand\tfarrow[2]{#1\rightarrow\tf@break{100}#2}
\providecommand\tfintersection[2]{#1\wedge\tf@break{100}#2}
\providecommand\tfdefined[2]{#1\;\stackrel{\mathrm{def}}{=}\tf@break{0}\;#2}
\providecommand\tfsmaller[2]{#1<#2}
\providecommand\tfnolarger[2]{#1\leq#2}
\providecommand\tfsame[2]{#1=#2}
\providecommand\tflexicographic[1]{\{#1\}}
\providecommand\tfsimultaneous[1]{[#1]}
\providecommand\tfelided{\cdots}
\providecommand\tfheading[1]{\section*{#1}}
\providecommand\tftheoremhead[2]{\textbf{Theorem} ($#1$#2)\textbf{.}}
`;

const TABLES = String.raw`
% Notation, rules and theorems are kept under their keys, which may hold any character.
\def\tf@define#1#2{\expandafter\def\csname tf:#1:\detokenize{#2}\endcsname}
\def\tf@use#1#2{\ifcsname tf:#1:\detokenize{#2}\endcsname
  \csname tf:#1:\detokenize{#2}\expandafter\endcsname
  \else\PackageError{totalf}{There is no #1 \detokenize{#2}}{The exported file has the keys.}\fi}
\def\tfnotation#1{\tf@define{constant}{#1}{}%
  \expandafter\renewcommand\csname tf:constant:\detokenize{#1}\endcsname}
\def\tfcharacter#1{\tf@define{character}{#1}}
\protected\def\tf{\tf@use{constant}}
\protected\def\tfgrammar{\tf@use{grammar}}
\protected\def\tfjudgment{\tf@use{judgment}}
\protected\def\tfrule{\tf@use{rule}}
\protected\def\tfdefinition{\tf@use{definition}}
\protected\def\tftheorem{\tf@use{theorem}}
\protected\def\tfstatement{\tf@use{statement}}
\protected\def\tfblock{\tf@use{block}}
\def\tfbare#1{\tf@bare#1}
\def\tf@bare#1{\ifx#1\tfgroup\expandafter\@firstofone\else\expandafter#1\fi}
\def\tf@character#1#2{\ifcsname tf:character:#1\endcsname\tf@use{character}{#1}\else#2\fi}
\def\tfunicode#1{\tf@character{#1}{{\fboxsep1pt\fboxrule.2pt\,\fbox{\normalfont\tiny U+#1}\,}}}
% For some symbols that it lacks, LaTeX has a command that only reports an error.
\def\tfsymbol#1#2{\begingroup\edef\tf@stub{\noexpand\not@base\expandafter\noexpand\csname#2\endcsname}%
  \expandafter\ifx\csname#2\endcsname\relax\tfunicode{#1}\else
  \expandafter\ifx\csname#2\endcsname\tf@stub\tfunicode{#1}\else
  \tf@character{#1}{\ensuremath{{\csname#2\endcsname}}}\fi\fi\endgroup}
`;

const LAYOUT = String.raw`
% A formula breaks only if it must, and then as far outside its brackets as it can.
\newcount\tf@depth \newdimen\tf@widest \newdimen\tf@label \newdimen\tf@room
\newbox\tf@name \newbox\tf@above \newbox\tf@below
\def\tf@break#1{\penalty\numexpr300+#1+80*\ifnum\tf@depth>5 5\else\tf@depth\fi\relax}
\def\tf@nest{\advance\tf@depth\@ne}
\def\tf@unnest{\advance\tf@depth\m@ne\penalty980\relax}
\def\tf@loose{\tolerance\@M\hbadness\@M\binoppenalty970\relpenalty970\thickmuskip5mu\medmuskip4mu\parindent\z@}
\def\tf@ragged{\tf@loose\rightskip\z@\@plus\linewidth\relax}
\def\tf@centred{\tf@ragged\leftskip\rightskip\parfillskip\z@}
% Sets #3 in centred lines of width #2, in the box #1, and raises \tf@widest to the longest.
\def\tf@fit#1#2#3{\global\setbox#1\vbox{}%
  \setbox\z@\vbox{\hsize#2\relax\@parboxrestore\tf@centred\noindent#3\endgraf
    \loop\unskip\unpenalty\unskip\unpenalty\setbox\z@\lastbox\ifhbox\z@
      \setbox\z@\hbox{\strut\unhbox\z@}%
      \ifdim\wd\z@>\tf@widest\global\tf@widest\wd\z@\fi
      \global\setbox#1\vbox{\vskip\p@\hbox to\hsize{\hfil\box\z@\hfil}\unvbox#1}%
    \repeat}}
\def\tfand{\penalty\z@\hskip2em\relax}
\def\tf@bar{\nointerlineskip\hbox to\tf@room{\hfil\vrule\@width\tf@widest\@height.4\p@\hfil}}
\let\tf@bars\tf@bar
% A coinductive rule has a double line.
\def\tfcoinfer#1#2#3{\begingroup\def\tf@bars{\tf@bar\kern1.2\p@\tf@bar}\tfinfer{#1}{#2}{#3}\endgroup}
% \tfinfer{name}{premises}{conclusion}. A long name goes on top, and a rule taller than the page runs on.
\def\tfinfer#1#2#3{\begingroup
  \global\tf@widest\z@\tf@fit\tf@name\linewidth{#1}\tf@label\tf@widest\tf@room\linewidth
  \ifdim\tf@label>.25\linewidth\tf@label\z@\fi
  \ifdim\tf@label>\z@\global\tf@widest\z@\advance\tf@label.4em\advance\tf@room-\tf@label\fi
  \tf@fit\tf@above\tf@room{#2}\tf@fit\tf@below\tf@room{#3}%
  \global\setbox\tf@above\vbox{\ifdim\tf@label=\z@\unvbox\tf@name\fi\unvbox\tf@above\kern\p@
    \tf@bars}%
  \ifnum\numexpr\ht\tf@above/2+\ht\tf@below/2\relax>\dimexpr.45\textheight\relax
    \par\unvbox\tf@name\unvbox\tf@above\nobreak\unvbox\tf@below
  \else\leavevmode\hbox{\hbox to\tf@widest{\hss\vtop{\offinterlineskip\box\tf@above\box\tf@below}\hss}%
    \ifdim\tf@label>\z@\lower.6ex\hbox to\tf@label{\hss\kern.4em\box\tf@name\hss}\fi}\fi
  \endgroup}
\def\tfrules#1{\par\begingroup\tf@centred\lineskip2.2ex\@plus.5ex\lineskiplimit\maxdimen
  \def\and{\unskip\penalty\z@\hskip2.5em\@plus2em\relax\ignorespaces}\noindent\ignorespaces#1\par\endgroup}
\def\tfform#1#2{\par\addvspace{3.5ex\@plus1ex}\begingroup\tf@ragged\interlinepenalty5000\fboxsep2pt
  \global\tf@widest\z@\tf@fit\tf@above{\dimexpr\linewidth-2\fboxsep-2\fboxrule\relax}{#1}%
  \noindent\ifnum\ht\tf@above>\dimexpr.5\textheight\relax#1\else
  \fbox{\hbox to\tf@widest{\hss\box\tf@above\hss}}\fi\quad{\small#2}\par\endgroup\penalty9999\relax}
\def\tfor{\penalty\z@\hbox to1.5em{\hss$|$\hss}}
\def\tfproductions#1#2#3{\par\addvspace{.8ex}\begingroup\tf@ragged\rightskip\z@\@plus1fil
  \hangindent\dimexpr.17\linewidth+.5em\relax\noindent\setbox\z@\hbox{#1\quad#2}%
  \ifnum\wd\z@<\dimexpr.17\linewidth\relax\hbox to.17\linewidth{#1\hfil#2}\else#1\quad#2\fi
  \nobreak\hbox to2.5em{\hss$::=$\hss}#3\par\endgroup}
\def\tfparagraph#1{\par\addvspace{1.5ex\@plus.5ex}\begingroup\tf@ragged\noindent#1\par\endgroup}
\def\tfblockline#1{\par\nobreak\begingroup\tf@ragged\advance\leftskip2em\hangindent2em\noindent#1\par\endgroup}
`;

export const OPENING = String.raw`% Grammars, rules and theorems, written by totalf export.
% Run pdflatex on this file. Or \input it in the preamble of a paper, where it only defines macros:
%   \tfgrammar{KEY}  \tfjudgment{KEY}  \tfrule{KEY}  \tfrules{\tfrule{KEY} \and \tfrule{KEY}}
%   \tfdefinition{KEY}  \tftheorem{KEY}  \tfstatement{KEY}  \tfeverything
% After the \input, \tfnotation{KEY}[N]{...} changes how a constant is written; \tfbare{#1} drops brackets.
% For this file by itself, put such lines in a file named like it, with -notation before .tex.
\edef\tfrestorecatcode{\catcode64=\the\catcode64\relax}\makeatletter
\ifx\@classoptionslist\relax
  \documentclass{article}
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
  \IfFileExists{amssymb.sty}{\usepackage{amssymb}}{}
  \textwidth16cm \oddsidemargin\dimexpr(\paperwidth-\textwidth)/2-1in\relax
  \textheight\dimexpr\paperheight-5cm\relax \topmargin\dimexpr2.2cm-1in-\headheight-\headsep\relax
  \ifdefined\pdfpagewidth \pdfpagewidth\paperwidth \pdfpageheight\paperheight \fi
  \def\tffinish{\InputIfFileExists{\jobname-notation.tex}{}{}\begin{document}\tfeverything\end{document}}
\else
  \def\tffinish{}
\fi
${STYLE}${TABLES}${LAYOUT}`;

export const CLOSING = String.raw`\tfrestorecatcode\tffinish
`;
