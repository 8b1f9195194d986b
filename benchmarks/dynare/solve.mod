// Solve over PERIODS, then RESOLVES times more from the last solution with a larger gain.
// Dynare 5.3 stalls at a residual of 3e-9, so a tolf below 1e-8 would cost it needless homotopy.
perfect_foresight_setup(periods=@{PERIODS});
verbatim;
seconds = []; gain = strcmp(M_.exo_names, 'ep0');
end;
@#for again in 0:RESOLVES
verbatim;
oo_.exo_simul(oo_.exo_simul(:, gain) > 1, gain) = 1.1 + 0.001 * @{again};
began = tic;
end;
perfect_foresight_solver(tolf=1e-8, tolx=1e-7);
verbatim;
seconds(end + 1) = toc(began);
assert(oo_.deterministic_simulation.status == 1);
end;
@#endfor
verbatim;
[~, rows] = ismember({'Q0', 'Q1', 'P0', 'T0', 'RW'}, M_.endo_names);
dlmwrite('paths.csv', oo_.endo_simul(rows, M_.maximum_lag + 1:end - 1)', 'precision', '%.14g');
dlmwrite('seconds.csv', seconds);
end;
